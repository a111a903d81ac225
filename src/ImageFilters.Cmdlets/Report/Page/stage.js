// The picture in the viewer: the result, and over it the original, which the browser lines up by the result's own geometry.

/**
 * @typedef {'split' | 'before' | 'after' | 'original'} Mode In "original" the picture lies as it was read, and is not lined up.
 * @typedef {Point & { zoom: number }} Camera The point of the picture that is in the middle of the stage.
 * @typedef {{ mode: Mode, split: number, camera: Camera | null }} Place Without a camera, the whole picture is fitted in.
 */

const maxZoom = 32;

/** From this zoom on, pixels are shown as squares. Below it, their uneven sizes would look like damage. */
const squarePixelZoom = 2;

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/**
 * @param {{ width: number, height: number }} size
 * @param {DOMMatrix} map
 * @returns {Point[]}
 */
function cornersOf({ width, height }, map) {
    return [[0, 0], [width, 0], [width, height], [0, height]].map(([x, y]) => {
        const point = map.transformPoint({ x, y });

        // A corner beyond the horizon goes far outside.
        const divisor = Math.max(point.w, 1e-6);
        return { x: point.x / divisor, y: point.y / divisor };
    });
}

/** It sends a "change" event whenever it has drawn. */
class Stage extends EventTarget {
    /** @type {Place} */
    place = { mode: 'split', split: 0.5, camera: null };

    element = byId('stage');

    /** @type {View} */
    #view = { width: 1, height: 1, spots: [] };

    #before = find('#before .picture', HTMLElement);
    #after = find('#after .picture', HTMLElement);

    constructor() {
        super();
        new ResizeObserver(() => this.#draw()).observe(this.element);
    }

    /** The chosen mode, where the picture has it. */
    get mode() {
        const { original } = this.#view;
        if (!original) {
            return 'after';
        }

        return this.place.mode === 'original' && !original.isMoved ? 'before' : this.place.mode;
    }

    get camera() {
        return this.place.camera ?? this.#fitted();
    }

    /**
     * @param {View} view
     * @param {Layer[]} layers
     * @param {Place} place
     */
    show(view, layers, place) {
        this.#view = view;
        this.#before.replaceChildren(...layers.filter(layer => layer.isBefore).map(Stage.#imageOf));
        this.#after.replaceChildren(...layers.filter(layer => !layer.isBefore).map(Stage.#imageOf));
        this.#change(place);
    }

    /** @param {Mode} mode */
    setMode(mode) {
        const keepsCamera = (mode === 'original') === (this.mode === 'original');
        this.#change({ mode, camera: keepsCamera ? this.place.camera : null });
    }

    /** @param {number} share */
    setSplit(share) {
        this.#change({ split: clamp(share, 0, 1) });
    }

    fit() {
        this.#change({ camera: null });
    }

    /** @param {Camera} camera */
    lookAt({ x, y, zoom }) {
        const box = this.#reach();
        this.#change({ camera: { x: clamp(x, box.x, box.x + box.width), y: clamp(y, box.y, box.y + box.height), zoom } });
    }

    /** @param {Point} distance On the screen. */
    moveBy(distance) {
        const { x, y, zoom } = this.camera;
        this.lookAt({ x: x - distance.x / zoom, y: y - distance.y / zoom, zoom });
    }

    /**
     * @param {number} wanted
     * @param {Point} [anchor] The point that stays where it is, from the middle of the stage.
     */
    zoomTo(wanted, anchor = { x: 0, y: 0 }) {
        const { x, y, zoom: old } = this.camera;
        const zoom = clamp(wanted, Math.min(this.#fitted().zoom, 1) / 2, maxZoom);
        const shift = 1 / old - 1 / zoom;
        this.lookAt({ x: x + anchor.x * shift, y: y + anchor.y * shift, zoom });
    }

    /** @param {Layer} layer */
    static #imageOf({ id, x, y, width, height }) {
        const image = Object.assign(create('img'), { alt: '', draggable: false, width, height });
        Object.assign(image.style, { left: `${x}px`, top: `${y}px` });
        loadPicture(image, id);
        return image;
    }

    /** @param {Partial<Place>} change */
    #change(change) {
        this.place = { ...this.place, ...change };
        this.#draw();
    }

    /** The maps from the original and from the result to the plane that the camera looks at. */
    #maps() {
        const [xx, xy, x0, yx, yy, y0, wx, wy, w0] = this.#view.original?.toResult ?? [1, 0, 0, 0, 1, 0, 0, 0, 1];
        const toResult = new DOMMatrix([xx, yx, 0, wx, xy, yy, 0, wy, 0, 0, 1, 0, x0, y0, 0, w0]);
        return this.mode === 'original'
            ? { before: new DOMMatrix(), after: toResult.inverse() }
            : { before: toResult, after: new DOMMatrix() };
    }

    /**
     * The box around the result and what was cut off from it. Around a small result it stops at half the result's size.
     * @param {number} [margin] In sizes of the result.
     * @returns {Box}
     */
    #bounds(margin = 0.5) {
        const { width, height, original } = this.#view;
        if (original && this.mode === 'original') {
            return { x: 0, y: 0, width: original.width, height: original.height };
        }

        const corners = original ? cornersOf(original, this.#maps().before) : [];
        const across = [0, width, ...corners.map(({ x }) => clamp(x, -margin * width, (1 + margin) * width))];
        const down = [0, height, ...corners.map(({ y }) => clamp(y, -margin * height, (1 + margin) * height))];
        const [x, y] = [Math.min(...across), Math.min(...down)];
        return { x, y, width: Math.max(...across) - x, height: Math.max(...down) - y };
    }

    /** How far the camera may go. */
    #reach() {
        return this.#bounds(10);
    }

    /** @returns {Camera} */
    #fitted() {
        const { x, y, width, height } = this.#bounds();
        const zoom = Math.min(this.element.clientWidth / width, this.element.clientHeight / height, 1);
        return { x: x + width / 2, y: y + height / 2, zoom };
    }

    #draw() {
        const { mode, camera: { x, y, zoom }, place: { split } } = this;
        const { clientWidth, clientHeight, dataset, style, classList } = this.element;

        // Between two pixels of the screen, the picture would be blurred at 100%.
        const toScreen = new DOMMatrix([zoom, 0, 0, zoom, Math.round(clientWidth / 2 - x * zoom), Math.round(clientHeight / 2 - y * zoom)]);
        const maps = this.#maps();
        this.#before.style.transform = `${toScreen.multiply(maps.before)}`;
        this.#after.style.transform = `${toScreen}`;

        const edge = this.#view.original?.isCut ? cornersOf(this.#view, toScreen.multiply(maps.after)) : [];
        for (const line of this.element.querySelectorAll('polygon')) {
            line.setAttribute('points', edge.map(corner => `${corner.x},${corner.y}`).join(' '));
        }

        dataset.mode = mode;
        style.setProperty('--split', `${100 * split}%`);
        classList.toggle('magnified', zoom >= squarePixelZoom);
        byId('divider').ariaValueNow = `${Math.round(100 * split)}`;
        this.dispatchEvent(new Event('change'));
    }
}
