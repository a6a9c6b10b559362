/** The query that marks the URL of a user's module. Its value changes to load the module afresh. */
export const MARK = '?mkly=';

/** Makes `import` take the JavaScript of marked modules from `sourceOf`. Node loads those for which it gives none. */
export function hookImports(sourceOf: (url: string) => string | undefined): void {
  const Module = process.getBuiltinModule('node:module');
  const { registerHooks } = Module as { registerHooks?: (hooks: object) => void };
  type Next = (url: string, context: object) => unknown;
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  // In earlier versions of Node, registerHooks breaks a CommonJS module that requires JSON.
  if (registerHooks && (major > 25 || (major === 24 && minor >= 24))) {
    registerHooks({
      resolve(specifier: string, context: { parentURL?: string; conditions: Iterable<string> }, next: Next) {
        // These hooks are called for `require` too, which is left to Node.
        const parent = [...context.conditions].includes('require') ? undefined : context.parentURL;
        return resolveLocal(specifier, parent, MARK) ?? next(specifier, context);
      },
      load(url: string, context: object, next: Next) {
        const source = url.includes(MARK) ? sourceOf(url) : undefined;
        return source === undefined ? next(url, context) : { format: 'module', source, shortCircuit: true };
      },
    });
    return;
  }
  // The older API runs its hooks in another thread, which asks this one for each source.
  const { port1, port2 } = new (process.getBuiltinModule('node:worker_threads').MessageChannel)();
  port1.on('message', ({ url, reply }) => reply.postMessage(sourceOf(url))).unref();
  const thread = `
    let port;
    export const initialize = (given) => { port = given; };
    export const resolve = (specifier, context, next) =>
      (${resolveLocal})(specifier, context.parentURL, '${MARK}') ?? next(specifier, context);
    export async function load(url, context, next) {
      if (!url.includes('${MARK}')) return next(url, context);
      const { port1, port2 } = new MessageChannel();
      port.postMessage({ url, reply: port2 }, [port2]);
      const source = await new Promise((resolve) => port1.once('message', resolve));
      port1.close();
      return source === undefined ? next(url, context) : { format: 'module', source, shortCircuit: true };
    }`;
  Module.register(`data:text/javascript,${encodeURIComponent(thread)}`, { data: port2, transferList: [port2] });
}

/**
 * Resolves a user's file as TypeScript does, and marks it. This function's text is copied into the hooks' thread, so it
 * may use nothing outside itself.
 */
function resolveLocal(specifier: string, parent: string | undefined, mark: string): object | undefined {
  if (!parent?.includes(mark) || !/^(\.{0,2}\/|file:)/.test(specifier)) return undefined;
  const { statSync } = process.getBuiltinModule('node:fs');
  const { href } = new URL(specifier, parent);
  const spellings = [href, href.replace(/js$/, 'ts'), ...['.ts', '.mts', '.js', '/index.ts'].map((end) => href + end)];
  const url = spellings.find((each) => statSync(new URL(each), { throwIfNoEntry: false })?.isFile());
  return url ? { url: url + new URL(parent).search, shortCircuit: true } : undefined;
}
