// Mouse, pen and touch on the stage: drag, pinch, wheel and double click, and the divider.

/** The wheel's travel, in pixels, that doubles the zoom. */
const wheelPerDoubling = 300;

/** @param {Stage} stage */
function listenToGestures(stage) {
    const { element } = stage;
    const divider = byId('divider');

    /** @type {Map<number, Point>} The pointers that are down. */
    const pointers = new Map();

    /** @param {MouseEvent} event */
    function fromMiddle(event) {
        const box = element.getBoundingClientRect();
        return { x: event.clientX - box.x - box.width / 2, y: event.clientY - box.y - box.height / 2 };
    }

    /** The middle of the first two pointers and their distance, which is 0 for a single one. */
    function grip() {
        const [first, second = first] = pointers.values();
        return { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2, span: Math.hypot(first.x - second.x, first.y - second.y) };
    }

    element.addEventListener('pointerdown', event => {
        if (event.button !== 0) {
            return;
        }

        if (event.target === divider) {
            divider.setPointerCapture(event.pointerId);
        } else {
            element.setPointerCapture(event.pointerId);
            pointers.set(event.pointerId, fromMiddle(event));
        }
    });

    element.addEventListener('pointermove', event => {
        if (pointers.has(event.pointerId)) {
            const old = grip();
            pointers.set(event.pointerId, fromMiddle(event));
            const now = grip();
            stage.moveBy({ x: now.x - old.x, y: now.y - old.y });
            if (old.span > 0 && now.span > 0) {
                stage.zoomTo((stage.camera.zoom * now.span) / old.span, now);
            }
        } else if (divider.hasPointerCapture(event.pointerId)) {
            stage.setSplit(0.5 + fromMiddle(event).x / element.clientWidth);
        }
    });

    element.addEventListener('pointerup', event => pointers.delete(event.pointerId));
    element.addEventListener('pointercancel', event => pointers.delete(event.pointerId));

    element.addEventListener('wheel', event => {
        event.preventDefault();
        stage.zoomTo(stage.camera.zoom * 2 ** (-event.deltaY / wheelPerDoubling), fromMiddle(event));
    }, { passive: false });

    element.addEventListener('dblclick', event => {
        const { zoom } = stage.camera;
        if (zoom < squarePixelZoom) {
            stage.zoomTo(zoom < 1 ? 1 : squarePixelZoom, fromMiddle(event));
        } else {
            stage.fit();
        }
    });
}
