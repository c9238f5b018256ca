// A program, its language and a step, in the fragment of an address.

import type { Choices, Program } from "./messages";
import { unpacked } from "./module";

const MOST_BYTES = 4_000_000;
export const LANGUAGES = ["java", "jinja", "fj", "amyli"];

/** The only ones that a link can make. */
const SETTINGS = ["assign value", "throw any", "unchecked true", "strict true"];

/** A name that needs no quotes in a command. Its extension is the language. */
export function fileName(name: string, lang: string): string {
  const stem = name.replace(/\.[^.]*$/, "").replace(/[^\p{L}\p{N}_-]+/gu, "_").slice(0, 60);
  return `${stem || "program"}.${LANGUAGES.includes(lang) ? lang : "jinja"}`;
}

export function language(name: string): string {
  return name.replace(/.*\./, "").toLowerCase();
}

export async function fragment({ name, text }: Program, step: number, choices?: Choices): Promise<string> {
  const packed = await new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const program = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const settings = Object.entries(choices ?? {}).map((choice) => ["set", choice.join(" ")]).filter(([, setting]) => SETTINGS.includes(setting));
  return `#${new URLSearchParams([["name", name.replace(/\.[^.]*$/, "")], ["lang", language(name)], ["step", String(step)], ...settings, ["program", program]])}`;
}

/** `null` if there is no link in `hash`. It throws if the link is damaged or too large. */
export async function linked(hash: string): Promise<{ program: Program; step: number; settings: string[] } | null> {
  const parts = new URLSearchParams(hash.slice(1));
  const packed = parts.get("program");
  if (packed === null) return null;
  const text = new TextDecoder().decode(await unpacked(packed.replaceAll("-", "+").replaceAll("_", "/"), "deflate", MOST_BYTES));
  const step = Number(parts.get("step"));
  return {
    program: { name: fileName(`${parts.get("name") ?? ""}.`, parts.get("lang") ?? ""), text },
    step: Number.isSafeInteger(step) ? step : 0,
    settings: SETTINGS.filter((setting) => parts.getAll("set").includes(setting)),
  };
}
