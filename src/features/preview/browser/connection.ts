// The events come over a WebSocket. An EventSource would hold one of the six connections that a browser gives a site,
// and WebKit does not print while one is open.
import type { Events } from '../protocol.js';

const RETRY_MS = 2000;

type EventListeners = { [Name in keyof Events]: (data: Events[Name]) => void };

interface Listeners extends EventListeners {
  stopped(): void;
  /** Another mkly answers on this port, under a secret that this tab does not know. */
  replaced(): void;
}

/** Hears mkly's events. A lost connection is opened again, since an SSH tunnel may come back. */
export function connect(listeners: Listeners): void {
  const socket = new WebSocket(new URL('events', location.href).href.replace(/^http/, 'ws'));
  socket.onmessage = ({ data }) => pass(JSON.parse(data), listeners);
  socket.onclose = () => {
    listeners.stopped();
    void reconnect(listeners);
  };
}

function pass<Name extends keyof Events>(event: { name: Name; data: Events[Name] }, listeners: EventListeners): void {
  listeners[event.name](event.data);
}

/** A WebSocket does not tell why it was refused, so this asks for the page first. */
async function reconnect(listeners: Listeners): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  const response = await fetch('./').catch(() => undefined);
  if (response?.ok) connect(listeners);
  else if (response?.status === 404) listeners.replaced();
  else void reconnect(listeners);
}
