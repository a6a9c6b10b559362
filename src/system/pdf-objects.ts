// The part of pdf-lib that mkly uses. The build packs it, so that it costs nothing until it is imported.
export { PDFArray, PDFDict, PDFName, PDFParser, PDFRef, PDFWriter } from '@cantoo/pdf-lib';
