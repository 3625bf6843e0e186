const form = document.getElementById("say");
const trouble = document.getElementById("trouble");

async function call(path, options) {
  const response = await fetch(form.dataset.home + path, options);
  if (!response.ok) throw new Error(await response.text());
  trouble.textContent = "";
  return response.json();
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  call("/send", { method: "POST", body: new URLSearchParams(new FormData(form)) }).then(
    () => form.reset(),
    (error) => (trouble.textContent = `Not sent: ${error.message}`),
  );
});

// Each answer, with news or without, is followed at once by the next question.
for (let idx = 0; ; ) {
  try {
    // Without no-store, a browser holds back a request while another tab waits on the same URL.
    const { messages } = await call(`/get?idx=${idx}`, { cache: "no-store" });
    for (const message of messages) {
      const item = document.createElement("li");
      item.textContent = message.text;
      document.getElementById("messages").append(item);
      idx = message.idx;
    }
  } catch {
    trouble.textContent = "The server does not answer. Trying again.";
    await new Promise((resolve) => setTimeout(resolve, 2000));
  }
}
