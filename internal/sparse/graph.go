package sparse

// A Graph is a directed graph whose incidence matrix is a given matrix, up to
// the signs of the rows. Node i is row i, arc j is column j, and one more node,
// the last, takes the missing end of each column with fewer than two entries.
//
// Sign[i] times (row i · x) is the flow x into node i less the flow out of it.
type Graph struct {
	Tail, Head []int
	Sign       []int
}

// Nodes returns the number of nodes, the extra one included.
func (g *Graph) Nodes() int { return len(g.Sign) + 1 }

// Graph returns the graph of a, or nil if it has none. A matrix that has one
// is totally unimodular.
func (a *Matrix) Graph() *Graph {
	for _, col := range a.Cols {
		if len(col) > 2 {
			return nil
		}
		for _, e := range col {
			if e.Value != 1 && e.Value != -1 {
				return nil
			}
		}
	}
	g := &Graph{Sign: a.rowSigns(), Tail: make([]int, len(a.Cols)), Head: make([]int, len(a.Cols))}
	for j, col := range a.Cols {
		g.Tail[j], g.Head[j] = len(a.Rows), len(a.Rows)
		if len(col) == 2 && g.Sign[col[0].At]*col[0].Value == g.Sign[col[1].At]*col[1].Value {
			return nil
		}
		for _, e := range col {
			if g.Sign[e.At]*e.Value > 0 {
				g.Head[j] = e.At
			} else {
				g.Tail[j] = e.At
			}
		}
	}
	return g
}

// rowSigns signs the rows so that the two entries of each column cancel, if
// any signs do that.
func (a *Matrix) rowSigns() []int {
	sign := make([]int, len(a.Rows))
	var stack []int
	for root := range sign {
		if sign[root] != 0 {
			continue
		}
		sign[root] = -1
		stack = append(stack, root)
		for len(stack) > 0 {
			i := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, e := range a.Rows[i] {
				for _, other := range a.Cols[e.At] {
					if sign[other.At] == 0 {
						sign[other.At] = -sign[i] * e.Value * other.Value
						stack = append(stack, other.At)
					}
				}
			}
		}
	}
	return sign
}
