/** The share of the canvas's pixels that are dark. It runs in the browser. */
export function inkOn(selector) {
  const canvas = document.querySelector(selector);
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  let dark = 0;
  for (let at = 0; at < data.length; at += 4) if (data[at] < 128 && data[at + 3] > 128) dark++;
  return dark / (canvas.width * canvas.height);
}
