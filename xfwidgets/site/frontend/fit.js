// For a page that shows explorer.html in an iframe. It gives that frame the height that the Explorer asks for.
window.addEventListener("message", ({ source, data }) => {
  const frame = [...document.querySelectorAll("iframe")].find((one) => one.contentWindow === source);
  if (frame && Number.isFinite(data?.xfwidgetsHeight)) frame.style.height = `${data.xfwidgetsHeight}px`;
});
