import fc from 'fast-check';

fc.configureGlobal({ seed: 1725, numRuns: 300 });

const awkward = fc.constantFrom(...' \n\t\'"\\$`()[]{}*?!#~%&;|<>=-:/é楽', '$(echo x)', 'a');
export const text = fc.string({
  unit: fc.oneof(awkward, awkward, fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 })),
});
