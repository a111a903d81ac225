// One row at a time, over the whole window: its picture, its account and its mark.

/** An arrow key moves the picture by this many pixels of the screen, and the divider by this share of the stage. */
const keyStep = { picture: 100, divider: 0.05 };

class Viewer {
    #dialog = find('#viewer', HTMLDialogElement);
    #stage = new Stage();
    #marks;
    #overview;

    /** @type {Row} */
    #row = report.rows[0];

    /**
     * @param {Marks} marks
     * @param {Overview} overview
     */
    constructor(marks, overview) {
        this.#marks = marks;
        this.#overview = overview;
        listenToGestures(this.#stage);
        this.#listenToButtons();
        this.#stage.addEventListener('change', () => this.#showPlace());
        this.#stage.element.addEventListener('error', () => this.#showMissingFile(), { capture: true });
        marks.addEventListener('change', () => this.#showMark());
        addEventListener('keydown', event => this.#press(event));
        this.#dialog.addEventListener('close', () => {
            storage.write('viewer', null);
            overview.reveal(this.#row);
        });

        const kept = storage.read('viewer', /** @type {{ index: number, place: Place } | null} */ (null));
        if (kept && report.rows[kept.index]) {
            this.open(report.rows[kept.index], kept.place);
        }
    }

    /**
     * @param {Row} row
     * @param {Place} [place]
     */
    open(row, place = { ...this.#stage.place, camera: null }) {
        this.#row = row;
        const { rows } = this.#overview;
        const index = rows.indexOf(row);
        byId('title').textContent = row.name;
        byId('position').textContent = index < 0 ? '' : `${index + 1} of ${rows.length}`;
        byId('previous').ariaDisabled = `${index <= 0}`;
        byId('next').ariaDisabled = `${index === rows.length - 1}`;
        this.#dialog.dataset.kind = row.kind;
        this.#dialog.dataset.detail = row.detail;
        this.#showAccount();
        this.#showExtras();
        this.#showMark();
        if (!this.#dialog.open) {
            this.#dialog.showModal();
        }

        find('aside', HTMLElement).scrollTop = 0;
        this.#showPicture(place);
    }

    /** @param {Place} place */
    #showPicture(place) {
        const { view = { width: 1, height: 1, spots: [] }, thumbnail, detail, layers } = this.#row;
        const isEmpty = detail === 'none' && thumbnail === undefined;
        byId('no-picture').hidden = !isEmpty;
        byId('zooms').hidden = isEmpty;
        if (detail === 'none') {
            const layer = thumbnail === undefined ? [] : [{ ...view, x: 0, y: 0, id: thumbnail, isBefore: false }];
            this.#stage.show({ ...view, original: undefined }, layer, place);
        } else {
            this.#stage.show(view, layers, place);
        }
    }

    #listenToButtons() {
        const stage = this.#stage;
        const actions = {
            close: () => this.#dialog.close(),
            previous: () => this.#go(-1),
            next: () => this.#go(1),
            fit: () => stage.fit(),
            actual: () => stage.zoomTo(1),
            out: () => this.#zoomBy(-1),
            in: () => this.#zoomBy(1),
            mark: () => this.#marks.toggle(this.#row),
        };
        for (const [id, action] of Object.entries(actions)) {
            byId(id).addEventListener('click', action);
        }

        for (const button of byId('modes').querySelectorAll('button')) {
            button.addEventListener('click', () => stage.setMode(/** @type {Mode} */ (button.value)));
        }
    }

    /** @param {KeyboardEvent} event */
    #press(event) {
        const stage = this.#stage;

        /** @param {number} direction */
        const sideways = direction => (event.target === byId('divider')
            ? stage.setSplit(stage.place.split + direction * keyStep.divider)
            : stage.moveBy({ x: -direction * keyStep.picture, y: 0 }));

        /** @type {Record<string, (() => void) | undefined>} */
        const actions = {
            arrowleft: () => sideways(-1),
            arrowright: () => sideways(1),
            arrowup: () => stage.moveBy({ x: 0, y: keyStep.picture }),
            arrowdown: () => stage.moveBy({ x: 0, y: -keyStep.picture }),
            '+': () => this.#zoomBy(1),
            '=': () => this.#zoomBy(1),
            '-': () => this.#zoomBy(-1),
            0: () => stage.fit(),
            1: () => stage.zoomTo(1),
            b: () => stage.setMode(stage.mode === 'before' ? 'after' : 'before'),
            s: () => this.#marks.toggle(this.#row),
            n: () => this.#go(1),
            p: () => this.#go(-1),
        };
        const action = actions[event.key.toLowerCase()];
        if (action && this.#dialog.open && !event.ctrlKey && !event.metaKey && !event.altKey) {
            event.preventDefault();
            action();
        }
    }

    /** @param {number} direction */
    #go(direction) {
        const { rows } = this.#overview;
        const row = rows[rows.indexOf(this.#row) + direction];
        if (row) {
            this.open(row);
        }
    }

    /**
     * Goes to the next power of two, so that 100% is never passed over.
     * @param {number} direction
     */
    #zoomBy(direction) {
        const power = Math.log2(this.#stage.camera.zoom);
        this.#stage.zoomTo(2 ** (direction > 0 ? Math.floor(power) + 1 : Math.ceil(power) - 1));
    }

    #showAccount() {
        const { brief, cause, steps, notes, view, detail } = this.#row;
        const edge = view?.original?.isCut && detail !== 'none' ? ['On the original, a dashed line shows the edge of the result.'] : [];
        byId('brief').textContent = brief;
        byId('account').replaceChildren(
            ...(cause ? [create('p', cause)] : []),
            ...steps.map(step => create('p', create('b', `${step.command}: `), step.words)),
            ...[...notes, ...edge].map(note => create('p', note)));
        find('#values ol', HTMLElement).replaceChildren(...steps.map(step => create('li', step.values)));
        byId('values').hidden = steps.length === 0;

        const kept = detail === 'reduced' ? 'It is shown reduced, and in full only inside the white frames.' : 'It is not shown large.';
        byId('detail').textContent = `Full detail of this picture did not fit in the page. ${kept} -FullDetail keeps all of it.`;
        byId('detail').hidden = !view || detail === 'full';
    }

    #showExtras() {
        const { view, detail } = this.#row;
        byId('spots').replaceChildren(...(view && detail !== 'none' ? view.spots : []).map(({ name, x, y }) => {
            const button = Object.assign(create('button', name), { type: 'button' });
            button.addEventListener('click', () => {
                this.#stage.setMode(this.#stage.place.mode === 'original' ? 'split' : this.#stage.place.mode);
                this.#stage.lookAt({ x, y, zoom: 1 });
            });
            return button;
        }));

        byId('modes').hidden = !view?.original || detail === 'none';
        find('#modes [value=original]', HTMLElement).hidden = !view?.original?.isMoved;
        byId('blur').hidden = !view?.blur;
        if (view?.blur) {
            const { picture, side, isShake } = view.blur;
            find('#blur img', HTMLImageElement).src = picture;
            find('#blur figcaption', HTMLElement).textContent =
                `The ${isShake ? 'camera shake' : 'missed focus'} spread each point into this shape, of ${side} × ${side} pixels.`;
        }
    }

    #showMark() {
        if (report.rows.length === 0) {
            return;
        }

        const { path } = this.#row;
        const rowsOfFile = report.rows.filter(row => row.path === path).length;
        find('#mark', HTMLInputElement).checked = this.#marks.has(this.#row);
        byId('mark-label').textContent = rowsOfFile > 1 ? 'Skip this file, with all its pages and parts' : 'Skip this file';
        find('aside .skip', HTMLElement).hidden = path === undefined;
    }

    #showPlace() {
        if (!this.#dialog.open) {
            return;
        }

        const { mode, camera, place } = this.#stage;
        byId('zoom').textContent = `${Math.round(100 * camera.zoom)}%`;
        byId('after-label').hidden = byId('modes').hidden;
        for (const button of byId('modes').querySelectorAll('button')) {
            button.ariaPressed = `${button.value === mode}`;
        }

        storage.write('viewer', { index: report.rows.indexOf(this.#row), place });
    }

    #showMissingFile() {
        byId('detail').textContent = 'This picture cannot be loaded. The folder of pictures must stay beside the page, under its own name.';
        byId('detail').hidden = false;
    }
}
