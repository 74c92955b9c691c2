package engine

// Types returns the number of types that t has terms for.
func (t *Terms) Types() int { return len(t.lists) }
