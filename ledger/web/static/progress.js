// Shows how far the server has got while the next page, or a download, is slow to come.
// It only watches: the browser sends every link and form as it would with no script.
"use strict";
(() => {
  const QUIET_MS = 600; // a page that comes sooner shows nothing
  const EVERY_MS = 400;
  const panel = document.getElementById("progress");
  const [stage, bar, clock] = [".stage", "progress", ".clock"].map((s) => panel.querySelector(s));
  let current = null;

  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

  function stop() {
    current = null;
    panel.hidden = true;
  }

  async function ask() {
    try {
      const answer = await fetch(panel.dataset.source, { redirect: "error" });
      return answer.ok ? await answer.json() : {};
    } catch {
      return {}; // signed out, or the server has stopped: the next page will say so
    }
  }

  function show(words, percent, since) {
    if (stage.textContent !== words) stage.textContent = words; // or a screen reader repeats it
    if (typeof percent === "number") bar.value = percent;
    else bar.removeAttribute("value");
    const seconds = Math.round((performance.now() - since) / 1000);
    clock.textContent = panel.dataset.waited.replace("#", seconds);
    panel.hidden = false;
  }

  async function watch(sendsFiles) {
    const mine = (current = { since: performance.now() });
    let sending = sendsFiles; // a proxy tells the server nothing until it has the whole upload
    let idle = 0;
    for (await pause(QUIET_MS); current === mine; await pause(EVERY_MS)) {
      const work = await ask();
      if (current !== mine) return;
      if (work.working) {
        [sending, idle] = [false, 0];
        show(work.stage || panel.dataset.working, work.percent, mine.since);
      } else if (sending) {
        show(panel.dataset.sending, null, mine.since);
      } else if (++idle > 1) {
        stop(); // a download has come. Once is not enough: it may be the gap in a redirect
      }
    }
  }

  document.addEventListener("submit", (event) => {
    const boxes = [...event.target.querySelectorAll("input[type=file]")];
    watch(boxes.some((box) => box.files.length));
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    const elsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
    if (link && !elsewhere && !link.getAttribute("href").startsWith("#")) watch(false);
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && stop());
  window.addEventListener("pagehide", stop); // or going back would bring the panel back too
})();
