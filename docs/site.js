// Sphinx splits a query with this function, if there is one. The manual calls the package sr.
var splitQuery = (query) =>
  query.replace(/\b(sr|selfreset)\./g, "").split(/[^\p{Letter}\p{Number}_]+/u).filter(Boolean);
