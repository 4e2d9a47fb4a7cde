// Chooses what is in view, from the address's fragment and the search box. All content is in the markup already.
"use strict";

/** @type {(selector: string, root?: ParentNode) => HTMLElement[]} */
const all = (selector, root = document) => /** @type {HTMLElement[]} */ ([...root.querySelectorAll(selector)]);
/** @type {(id: string) => HTMLElement | null} */
const byId = (id) => document.getElementById(id);
/** @type {(text: string) => string} */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

const body = document.body;
const search = /** @type {HTMLInputElement} */ (byId("search"));
const chooser = /** @type {HTMLSelectElement | null} */ (byId("vehicle"));
const [mapWindow] = all("#map .window");
const pins = all("#map .chart .pin");
const cards = all("#places > ul > li");
const cardTexts = cards.map((card) => folded(card.textContent ?? ""));
let zoom = 1;

/** Shows what the fragment and the search box ask for. */
function render() {
  const target = byId(location.hash.slice(1));
  const words = folded(search.value).split(/\s+/).filter(Boolean);
  const view = /** @type {HTMLElement} */ (words.length ? byId("places") : target?.closest(".view, .driver") ?? byId("timeline"));
  const vehicle = view.id === "timeline" ? target?.dataset.vehicle : undefined;
  const driver = view.matches(".driver") ? view : vehicle === undefined ? null : byId("driver-" + vehicle);

  for (const element of all(".view, .driver")) {
    element.classList.toggle("shown", element === view);
    element.classList.toggle("wanted", element === driver);
  }
  for (const link of all("nav a")) link.ariaCurrent = link.getAttribute("href") === "#" + view.id ? "page" : null;
  for (const row of all(".row")) row.classList.toggle("lit", row.dataset.vehicle === vehicle);
  body.classList.toggle("one-driver", driver === view);
  body.classList.toggle("one-vehicle", vehicle !== undefined);
  body.classList.toggle("listing", view.id !== "timeline");
  if (chooser) chooser.value = vehicle === undefined ? "timeline" : "vehicle-" + vehicle;

  const one = !words.length && target?.id.startsWith("place-") ? target : null;
  cards.forEach((card, k) => (card.hidden = one ? card !== one : !words.every((word) => cardTexts[k].includes(word))));
  const found = cards.filter((card) => !card.hidden);
  const count = found.length === cards.length ? `${cards.length}` : `${found.length} of ${cards.length}`;
  byId("found")?.replaceChildren(found.length ? `${count} ${cards.length === 1 ? "place" : "places"}` : "No stop matches.");

  showRound(vehicle === undefined ? null : driver);
  if (vehicle !== undefined && driver) light(all(".steps [data-place]", driver), [vehicle], driver);
  else if (one || words.length) light(found, found.length === 1 ? all("a[data-vehicle]", found[0]).map((a) => a.dataset.vehicle) : []);
  else if (view.id === "left-out") light(all("[data-place]", view), []);
  else light(null, []);
}

/**
 * Repeats a driver's round below the timeline.
 * @param {HTMLElement | null} driver
 */
function showRound(driver) {
  const chosen = byId("chosen");
  chosen?.replaceChildren();
  if (!chosen || !driver) return;
  const link = Object.assign(document.createElement("a"), { href: "#" + driver.id, textContent: "Open the driver's page" });
  chosen.className = driver.classList[1];
  chosen.append(link, all(".round", driver)[0].cloneNode(true));
}

/**
 * Brings out some places and routes on the map, or all of them, and zooms to them.
 * @param {HTMLElement[] | null} items name the places, and hold the numbers of a driver's visits
 * @param {(string | undefined)[]} vehicles
 * @param {HTMLElement} [driver]
 */
function light(items, vehicles, driver) {
  if (!mapWindow) return;
  /** @type {Map<string | undefined, string[]>} */
  const numbers = new Map();
  for (const item of items ?? []) {
    const own = all(".numbered", item).map((pin) => pin.textContent ?? "");
    numbers.set(item.dataset.place, [...(numbers.get(item.dataset.place) ?? []), ...own]);
  }
  mapWindow.className = ["window", items ? "focused" : "", driver?.classList[1]].join(" ");
  for (const line of all("polyline", mapWindow)) line.classList.toggle("lit", vehicles.includes(line.dataset.vehicle));
  for (const pin of pins) {
    pin.textContent = numbers.get(pin.dataset.place)?.join() ?? "";
    pin.classList.toggle("lit", numbers.has(pin.dataset.place));
    pin.classList.toggle("numbered", pin.textContent !== "");
  }
  const shown = driver ? pins.filter((pin) => numbers.has(pin.dataset.place)).map(position) : [];
  if (!shown.length) return zoomTo(1, 0.5, 0.5);
  const [xs, ys] = [shown.map((p) => p.x), shown.map((p) => p.y)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  zoomTo(0.8 / Math.max(right - left, bottom - top, 0.04), (left + right) / 2, (top + bottom) / 2);
}

/** @type {(pin: HTMLElement) => {x: number, y: number}} */
const position = (pin) => ({ x: parseFloat(pin.style.left) / 100, y: parseFloat(pin.style.top) / 100 });

/**
 * Enlarges the map around a point, given as shares of its width and height.
 * @param {number} factor
 * @param {number} x
 * @param {number} y
 */
function zoomTo(factor, x, y) {
  zoom = Math.min(Math.max(factor, 1), 32);
  mapWindow.style.setProperty("--zoom", `${zoom}`);
  mapWindow.classList.toggle("zoomed", zoom > 1);
  mapWindow.scrollTo((x * zoom - 0.5) * mapWindow.clientWidth, (y * zoom - 0.5) * mapWindow.clientHeight);
  namePins();
}

/** @param {number} factor */
function zoomBy(factor) {
  const { scrollLeft, scrollTop, clientWidth, clientHeight } = mapWindow;
  zoomTo(zoom * factor, (scrollLeft / clientWidth + 0.5) / zoom, (scrollTop / clientHeight + 0.5) / zoom);
}

/** Writes the name beside each pin where it covers no other, unless there are too many to read. */
function namePins() {
  const [width, height] = [mapWindow.clientWidth * zoom, mapWindow.clientHeight * zoom];
  const active = mapWindow.matches(".focused") ? pins.filter((pin) => pin.matches(".lit")) : pins;
  for (const pin of pins) pin.classList.remove("named", "leftwards");
  if (active.length * 3000 > width * height) return;
  const boxes = active.map((pin) => {
    const reach = 6 + 4 * (pin.textContent ?? "").length;
    return { left: position(pin).x * width - reach, right: position(pin).x * width + reach, y: position(pin).y * height };
  });
  active.forEach((pin, k) => {
    const { left, right, y } = boxes[k];
    const length = Math.min(6.3 * pin.title.length, 144) + 4;
    const sides = [{ left: right, right: right + length, y }, { left: left - length, right: left, y }];
    const side = sides.find((box) => box.left >= 0 && box.right <= width &&
      boxes.every((other) => Math.abs(other.y - y) > 14 || other.right <= box.left || other.left >= box.right));
    if (!side) return;
    boxes.push(side);
    pin.classList.add("named");
    pin.classList.toggle("leftwards", side === sides[1]);
  });
}

/** Follows a new fragment, and takes the keyboard's focus along if what held it has gone from view. */
function follow() {
  search.value = "";
  render();
  scrollTo(0, 0);
  if (document.activeElement instanceof HTMLElement && document.activeElement.offsetParent) return;
  const [heading] = all(".shown h2");
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
}

/** @param {string} id */
function go(id) {
  if (location.hash === "#" + id) follow();
  else location.hash = id;
}

function listenToMap() {
  byId("zoom-in")?.addEventListener("click", () => zoomBy(2));
  byId("zoom-out")?.addEventListener("click", () => zoomBy(0.5));
  addEventListener("resize", namePins);
  mapWindow.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.buttons === 1) mapWindow.scrollBy(-event.movementX, -event.movementY);
  });
  // Pointing at a vehicle, or moving the focus to it, traces its route.
  for (const type of ["pointerover", "focusin"]) {
    addEventListener(type, (event) => {
      const vehicle = event.target instanceof Element ? event.target.closest("[data-vehicle]")?.getAttribute("data-vehicle") : null;
      for (const line of all("polyline", mapWindow)) line.classList.toggle("pointed", line.dataset.vehicle === vehicle);
    });
  }
}

body.classList.toggle("many", all(".row").length > 15);
// A vehicle's name leads to its driver's page when scripts are off, and else to its place on the board.
for (const link of all("a[data-vehicle]")) link.setAttribute("href", "#vehicle-" + link.dataset.vehicle);
addEventListener("hashchange", follow);
addEventListener("click", (event) => {
  const clicked = event.target instanceof Element ? event.target : body;
  const place = clicked.closest("i[data-place]")?.getAttribute("data-place");
  if (clicked.closest(".print")) print();
  else if (byId("place-" + place)) go("place-" + place);
  else if (clicked.closest("a")?.hash === location.hash) follow();
});
search.addEventListener("input", render);
chooser?.addEventListener("change", () => {
  // Unlike a link, this leaves the focus on the list, so that the arrow keys step through the vehicles.
  history.replaceState(null, "", "#" + chooser.value);
  follow();
});
if (mapWindow) listenToMap();
render();
