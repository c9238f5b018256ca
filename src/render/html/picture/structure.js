// Finds the lists and trees in a heap, and which object each one hangs from.

import { targets } from "./sight.js";

/**
 * @typedef {import("./sight.js").Thing} Thing
 * @typedef {{onward: string[], back?: string}} Links The fields by which objects of one kind lead to more of that
 *   kind. One onward field makes a list, and more make a tree. `back` leads to the previous object, or to the parent.
 * @typedef {{things: Thing[], owner?: {thing: Thing, field: string, group: Group}, children: Group[]}} Group A list in
 *   its order, or one object.
 * @typedef {{from: Thing, field: string, to: Thing}} Pointer
 */

// The shape of the heap decides. The usual names only settle what the shape leaves open.
const [NEXT, SIDE, BACK] = [/^(next|succ)/i, /^(left|right|lhs|rhs)/i, /^(prev|pred|parent|back)/i];

/** Classes with the same fields are of one kind, as `Sum` and `Product` are. @param {Thing} thing @returns {string} */
export function kindOf(thing) {
  return thing.length === undefined && thing.slots.length > 0 ? thing.slots.map(({ name }) => name).join() : thing.class;
}

/** @param {Thing[]} things @returns {Pointer[]} */
function pointersAmong(things) {
  const at = new Map(things.map((thing) => [thing.address, thing]));
  return things.flatMap((from) => from.slots.flatMap(({ name, value }) => {
    const to = typeof value === "number" && at.get(value);
    return to ? [{ from, field: name, to }] : [];
  }));
}

/** Sorts by the first number in which the ranks differ, lowest first.
 * @template T @param {T[]} items @param {(item: T) => (number | boolean)[]} rank @returns {T[]} */
export function ranked(items, rank) {
  const ranks = new Map(items.map((item) => [item, rank(item).map(Number)]));
  return [...items].sort((a, b) => ranks.get(a)?.map((n, index) => n - (ranks.get(b)?.[index] ?? 0)).find(Boolean) ?? 0);
}

/** @param {Thing} sample @param {Pointer[]} pointers Among the objects of its kind. @returns {Links} */
function linksOf(sample, pointers) {
  /** @param {string} name @returns {Pointer[]} */
  const through = (name) => pointers.filter(({ field }) => field === name);
  /** @param {string} name @returns {number} */
  const mirrored = (name) => through(name).filter((one) => pointers.some((other) => other.field !== name && other.from === one.to && other.to === one.from)).length;
  const fields = sample.slots
    .filter(({ name, value }) => through(name).length > 0 || (value === null && (NEXT.test(name) || BACK.test(name))) || (SIDE.test(name) && typeof value !== "string"))
    .map(({ name }) => name);
  const backs = fields.filter((name) => fields.length > 1 && (BACK.test(name) || (!NEXT.test(name) && 2 * mirrored(name) > through(name).length)));
  const [back] = ranked(backs, (name) => [!BACK.test(name), -mirrored(name), -through(name).filter(({ from, to }) => to.address < from.address).length]);
  const onward = fields.filter((name) => name !== back);
  const next = onward.filter((name) => NEXT.test(name));
  return { onward: next.length === 1 && !onward.some((name) => SIDE.test(name)) ? next : onward, back };
}

/**
 * The lists among `things`, each in its order. An object that is being put into a list or taken out of it stands in that
 * list's row, so that the others need not move.
 * @param {Thing[]} things @param {Map<Thing, Thing>} next @param {(thing: Thing) => [isGarbage: boolean, place: number]} precedence
 * @returns {Thing[][]}
 */
function lists(things, next, precedence) {
  /** @param {Thing | undefined} first @returns {Thing[]} */
  const from = (first) => {
    /** @type {Set<Thing>} */ const chain = new Set();
    for (let thing = first; thing && !chain.has(thing); thing = next.get(thing)) chain.add(thing);
    return [...chain];
  };
  const inRing = new Set(things.filter((thing) => from(next.get(thing)).includes(thing)));
  const followers = new Set(next.values());
  const starts = ranked(things.filter((thing) => inRing.has(thing) || !followers.has(thing)), (thing) => {
    const [isGarbage, place] = precedence(thing);
    const isBesideRing = !inRing.has(thing) && inRing.has(next.get(thing) ?? thing);
    return [isGarbage, isBesideRing, inRing.has(thing), -from(thing).length, inRing.has(thing) || place, thing.address];
  });
  /** @type {Thing[][]} */ const rows = [];
  for (const start of starts) {
    const chain = from(start).filter((thing) => !rows.some((row) => row.includes(thing)));
    if (chain.length === 0) continue;
    const joint = next.get(chain[chain.length - 1]) ?? start;
    const row = rows.find((other) => other.includes(joint)) ?? [];
    const index = row.indexOf(joint);
    if (index === 0 && inRing.has(joint) && start.address > joint.address) row.push(...chain);
    else if (index === 0 || (index > 0 && chain.length === 1)) row.splice(index, 0, ...chain);
    else rows.push(chain);
  }
  return rows;
}

/**
 * @param {Thing[]} things @param {Set<number>} unreached @param {(thing: Thing) => number} lastPlace From left to right.
 * @returns {{roots: Group[], links: (thing: Thing) => Links}}
 */
export function structure(things, unreached, lastPlace) {
  const pointers = pointersAmong(things);
  const isArray = (/** @type {Thing} */ thing) => thing.length !== undefined;
  // An array with all of a kind, such as the vertices of a graph, gives them their order. One may still be on its way in.
  const catalogues = new Set(things.filter(isArray).filter((array) => {
    const held = things.filter(({ address }) => targets(array).includes(address));
    return held.length > 1 && things.filter((thing) => kindOf(thing) === kindOf(held[0]) && !held.includes(thing)).length < 2;
  }));
  const listed = new Set(pointers.filter(({ from }) => catalogues.has(from)).map(({ to }) => to));
  const kin = pointers.filter(({ from, field, to }) =>
    !isArray(from) && kindOf(from) === kindOf(to) && (!listed.has(to) || NEXT.test(field) || SIDE.test(field) || BACK.test(field)));
  const samples = new Map(things.filter((thing) => !isArray(thing)).map((thing) => [kindOf(thing), thing]));
  const found = new Map([...samples].map(([kind, sample]) => [kind, linksOf(sample, kin.filter(({ from }) => kindOf(from) === kind))]));
  /** @param {Thing} thing @returns {Links} */
  const links = (thing) => found.get(kindOf(thing)) ?? { onward: [] };
  const onward = kin.filter(({ from, field }) => links(from).onward.includes(field));

  const inLists = onward.filter(({ from, field, to }) => links(from).onward.length === 1 && (!listed.has(to) || NEXT.test(field)));
  const rows = lists(things, new Map(inLists.map(({ from, to }) => [from, to])), (thing) => [unreached.has(thing.address), lastPlace(thing)]);
  /** @type {Group[]} */
  const groups = rows.map((row) => ({ things: row, children: [] }));
  const groupOf = new Map(groups.flatMap((group) => group.things.map((thing) => [thing, group])));

  const claims = pointers.filter(({ from, field, to }) =>
    field !== links(from).back && groupOf.get(from) !== groupOf.get(to) && (unreached.has(to.address) || !unreached.has(from.address))
    && !inLists.some((link) => link.from === from && link.field === field));
  /** @param {Group | undefined} group @param {Group} other @returns {boolean} */
  const isWithin = (group, other) => group !== undefined && (group === other || isWithin(group.owner?.group, other));
  for (const { from, field, to } of ranked(claims, (claim) => [
    claims.some((other) => other.to === claim.to && other.from !== claim.from) || groupOf.get(claim.to)?.things.length !== 1,
    !onward.includes(claim), !catalogues.has(claim.from), groupOf.get(claim.to)?.things[0] !== claim.to, !isArray(claim.from), claim.from.address,
  ])) {
    const [group, child] = [groupOf.get(from), groupOf.get(to)];
    if (!group || !child || child.owner || isWithin(group, child)) continue;
    child.owner = { thing: from, field, group };
    group.children.push(child);
  }
  const age = (/** @type {Group} */ group) => Math.min(...group.things.map(({ address }) => address));
  return { roots: ranked(groups.filter(({ owner }) => !owner), (group) => [unreached.has(group.things[0].address), age(group)]), links };
}
