package dev.reqtrace.tracer.internal.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** A problem with what the user gave us. It is shown as a message, never as a stack trace. */
public class UserError extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UserError(String message) {
    super(message);
  }

  public UserError(String message, Throwable cause) {
    super(message, cause);
  }

  /** A file could not be read or written: says so in plain words. */
  public static UserError of(String doing, Object file, IOException e) {
    String why = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    if (e instanceof NoSuchFileException) {
      why = "no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      why = "permission denied";
    } else if (e instanceof FileAlreadyExistsException) {
      why = "a file with that name already exists";
    }
    return new UserError("cannot " + doing + " " + file + ": " + why, e);
  }

  public int exitStatus() {
    return 2;
  }
}
