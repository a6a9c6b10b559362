import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deflateSync, inflateSync } from 'node:zlib';
import { fromSource } from '../../quick/from-source.js';

const { formMaker, parsePdf } = await fromSource('system/pdf-pages');

test('a page is read whole if its stream ends in the byte of a line break', async () => {
  const commands = Array.from(
    { length: 9999 },
    (_, width) => `${width} w${' '.repeat(width % 8)} % ${'a'.repeat(width % 9)}`,
  ).find((text) => deflateSync(text).at(-1) === 0x0a);
  const stream = deflateSync(commands).toString('latin1');
  // Ghostscript gives the length later, and writes nothing between the bytes and the keyword.
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 9 9] /Contents 4 0 R >>',
    `<< /Length 5 0 R /Filter /FlateDecode >>\nstream\n${stream}endstream`,
    stream.length,
  ].map((object, index) => `${index + 1} 0 obj\n${object}\nendobj\n`);
  const pdf = await parsePdf(Buffer.from(`%PDF-1.4\n${objects.join('')}trailer\n<< /Root 1 0 R >>\n%%EOF`, 'latin1'));
  const { reference } = formMaker(pdf, pdf.context)(pdf.pages[0]);
  assert.equal(String(inflateSync(pdf.context.lookup(reference).contents)), `${commands}\n`);
});
