/** Scripts that run before the page's own, and take its local storage away. */
export const brokenStorage = {
  full: () => {
    let filler = "x".repeat(2 ** 22);
    for (let key = 0; filler; key++) {
      try {
        localStorage.setItem(String(key), filler);
      } catch {
        filler = filler.slice(0, filler.length >> 1);
      }
    }
  },
  off: () => {
    Object.defineProperty(window, "localStorage", {
      get: () => {
        throw new DOMException("denied", "SecurityError");
      },
    });
  },
};
