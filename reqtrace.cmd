@echo off
rem Runs reqtrace on Windows, from a package or from a checkout. A checkout is built if it has no jar.
setlocal
set "REQTRACE_JAVA=%~dp0..\runtime\bin\java.exe"
set "REQTRACE_JAR=%~dp0..\lib\reqtrace.jar"
if exist "%REQTRACE_JAR%" goto run

set "REQTRACE_JAVA=java"
if defined JAVA_HOME set "REQTRACE_JAVA=%JAVA_HOME%\bin\java.exe"
set "REQTRACE_JAR=%~dp0tracer\target\reqtrace.jar"
if exist "%REQTRACE_JAR%" goto run
echo Building reqtrace. The first time, Maven also downloads its libraries. 1>&2
call mvn -B -q -f "%~dp0pom.xml" -Dmaven.test.skip=true package 1>&2
if not errorlevel 1 goto run
echo reqtrace: the build failed; it needs Maven, and JDK 17 or later. 1>&2
exit /b 2

:run
"%REQTRACE_JAVA%" -XX:+UseSerialGC %REQTRACE_JAVA_OPTS% -jar "%REQTRACE_JAR%" %*
exit /b %errorlevel%
