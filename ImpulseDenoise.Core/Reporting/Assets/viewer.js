// Zooms, pans and flips the whole page of the file in view. Returns the actions for its buttons and keys.
function startViewer(review) {
  const part = id => document.getElementById(id);
  const zoomStep = 1.5, mostZoom = 24, placeZoom = 3, dragThreshold = 4;
  let card, viewer, frame, sheet, scale = 1, drag;

  const fitting = () => Math.min(frame.offsetWidth / viewer.dataset.width, frame.offsetHeight / viewer.dataset.height, placeZoom * 2);

  // Sets the scale, and puts a pixel of the page at a point of the window.
  function place(newScale, pixel, point) {
    scale = Math.max(fitting(), Math.min(newScale, mostZoom));
    sheet.style.width = `${Math.floor(scale * viewer.dataset.width)}px`;
    viewer.classList.toggle("zoomed", scale > fitting() * 1.01);
    viewer.classList.toggle("shrunk", scale < 1);
    frame.scrollTo(sheet.offsetLeft + pixel.x * scale - point.x, sheet.offsetTop + pixel.y * scale - point.y);
  }

  const middle = () => ({ x: frame.clientWidth / 2, y: frame.clientHeight / 2 });
  const pixelAt = point => ({
    x: (frame.scrollLeft + point.x - sheet.offsetLeft) / scale,
    y: (frame.scrollTop + point.y - sheet.offsetTop) / scale,
  });

  function zoom(factor, point) {
    if (viewer) {
      point ??= middle();
      place(scale * factor, pixelAt(point), point);
    }
  }

  function flip(showsBefore) {
    review.classList.toggle("shows-before", showsBefore);
    part("flip").ariaPressed = showsBefore;
  }

  function mark(shown) {
    review.classList.toggle("shows-marks", shown);
    part("marks").ariaPressed = shown;
  }

  function showPage(index) {
    const pages = Array.from(card?.querySelectorAll(".changes") ?? []);
    pages.forEach((page, other) => page.hidden = other !== index);
    part("page").replaceChildren(...pages.map((page, other) => new Option(page.dataset.name, other, false, other === index)));
    part("page").hidden = pages.length < 2;
    viewer = pages[index]?.querySelector(".viewer");
    frame = viewer?.querySelector(".window");
    sheet = viewer?.querySelector(".sheet");
    flip(false);
    zoom(0);
  }

  const toggleFlip = () => flip(!review.classList.contains("shows-before"));
  const isInWindow = event => frame?.contains(event.target);

  review.addEventListener("wheel", event => {
    if (isInWindow(event)) {
      event.preventDefault();
      const box = frame.getBoundingClientRect();
      zoom(zoomStep ** -Math.sign(event.deltaY), { x: event.clientX - box.left, y: event.clientY - box.top });
    }
  }, { passive: false });

  // A drag pans, and a click flips.
  review.addEventListener("pointerdown", event => {
    if (isInWindow(event) && event.button === 0) {
      event.preventDefault();
      frame.setPointerCapture(event.pointerId);
      drag = { x: event.clientX, y: event.clientY, left: frame.scrollLeft, top: frame.scrollTop, moved: false };
    }
  });
  review.addEventListener("pointermove", event => {
    if (drag) {
      drag.moved ||= Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > dragThreshold;
      frame.scrollTo(drag.left + drag.x - event.clientX, drag.top + drag.y - event.clientY);
    }
  });
  review.addEventListener("pointerup", () => {
    if (drag && !drag.moved) {
      toggleFlip();
    }
    drag = undefined;
  });
  review.addEventListener("pointercancel", () => drag = undefined);
  review.addEventListener("click", event => {
    const chosen = event.target.closest(".place");
    if (chosen) {
      place(Math.max(placeZoom, 2 * fitting()), chosen.dataset, middle());
    }
  });
  part("page").addEventListener("change", () => showPage(part("page").selectedIndex));
  window.addEventListener("resize", () => zoom(0));
  mark(true);

  return {
    show: shown => {
      card = shown;
      showPage(0);
    },
    buttons: {
      flip: toggleFlip,
      marks: () => mark(!review.classList.contains("shows-marks")),
      "zoom-in": () => zoom(zoomStep),
      "zoom-out": () => zoom(1 / zoomStep),
      fit: () => zoom(0),
    },
  };
}
