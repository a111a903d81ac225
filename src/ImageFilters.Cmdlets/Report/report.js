addEventListener('input', ({ target }) => target.parentElement.style.setProperty('--split', `${target.value}%`));
