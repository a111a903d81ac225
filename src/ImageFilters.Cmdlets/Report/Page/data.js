// What the page is given: the index that ReportPage.cs writes, the pictures that follow it, and what the browser has kept.

/**
 * @typedef {{ x: number, y: number }} Point
 * @typedef {Point & { width: number, height: number }} Box
 * @typedef {Box & { id: number, isBefore: boolean }} Layer An image that covers a box of the original or of the result.
 * @typedef {'failed' | 'changed' | 'blank' | 'leftAsItIs' | 'neededNothing' | 'leftOut'} Kind
 *
 * @typedef {object} View
 * @property {number} width
 * @property {number} height
 * @property {{ width: number, height: number, toResult: number[], isMoved: boolean, isCut: boolean }} [original]
 * @property {(Point & { name: string })[]} spots
 * @property {{ picture: string, side: number, isShake: boolean }} [blur]
 *
 * @typedef {object} Row
 * @property {string} name
 * @property {string} [path]
 * @property {Kind} kind
 * @property {string} brief
 * @property {string} [cause]
 * @property {string[]} notes
 * @property {{ command: string, words: string, values: string, isIdle: boolean }[]} steps
 * @property {number} [change]
 * @property {number} [noise]
 * @property {boolean} isMarked
 * @property {View} [view]
 * @property {number} [thumbnail]
 * @property {'none' | 'reduced' | 'full'} detail
 * @property {Layer[]} layers
 */

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [parent]
 */
function find(selector, type, parent = document) {
    const element = parent.querySelector(selector);
    if (element instanceof type) {
        return element;
    }

    throw new TypeError(`The page lacks ${selector}.`);
}

/** @param {string} id */
const byId = id => find(`#${id}`, HTMLElement);

/**
 * All text enters the page as text, never as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} children
 */
function create(tag, ...children) {
    const element = document.createElement(tag);
    element.append(...children);
    return element;
}

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** @param {string} text */
function addNotice(text) {
    byId('notices').append(Object.assign(create('p', text), { className: 'notice' }));
}

/** @type {{ id: string, made: string, folder: string, limit: string, isComplete: boolean, rows: Row[] }} */
const report = JSON.parse(byId('index').textContent);

/** @type {Map<HTMLImageElement, number>} The images whose data the browser has not read yet. */
const waitingImages = new Map();

/**
 * The pictures stand at the end of the file, so that the list can be used while they are still being read.
 * @param {HTMLImageElement} image
 * @param {number} id
 */
function loadPicture(image, id) {
    const data = document.getElementById(`picture-${id}`);
    if (data instanceof HTMLDataElement) {
        image.src = data.value;
        waitingImages.delete(image);
    } else {
        waitingImages.set(image, id);
    }
}

new MutationObserver(() => {
    for (const [image, id] of waitingImages) {
        loadPicture(image, id);
    }
}).observe(byId('pictures'), { childList: true });

/** Keeps values across a reload. A browser may refuse that to a local file. */
const storage = {
    /**
     * @template T
     * @param {string} name
     * @param {T} otherwise
     * @returns {T}
     */
    read(name, otherwise) {
        try {
            return JSON.parse(localStorage.getItem(`ImageFilters ${report.id} ${name}`) ?? 'null') ?? otherwise;
        } catch {
            return otherwise;
        }
    },

    /**
     * @param {string} name
     * @param {unknown} value
     */
    write(name, value) {
        try {
            localStorage.setItem(`ImageFilters ${report.id} ${name}`, JSON.stringify(value));
            return true;
        } catch {
            return false;
        }
    },
};
