package routes

// The entries of a route's column, and its reduced profit.

// A term is the part of a node in a carried cut, or in the row of a branch.
type term struct {
	row        int32
	visit, arc float64
	set        []uint8 // the row's set, if the node is in it
}

func (m *master) indexCuts() {
	for i := range m.cutsOf {
		m.cutsOf[i], m.termsOf[i] = m.cutsOf[i][:0], m.termsOf[i][:0]
	}
	for k, row := range m.demanded {
		for _, i := range row.set {
			m.termsOf[i] = append(m.termsOf[i], term{int32(m.firstBranchRow() + k), row.perVisit, row.perArc, row.place})
		}
	}
	for c, cut := range m.cuts {
		for _, i := range cut.Members {
			m.cutsOf[i] = append(m.cutsOf[i], int32(c))
		}
		if cut.carried == nil {
			continue
		}
		row := int32(m.firstCutRow() + c)
		for _, i := range cut.carried.Set {
			m.termsOf[i] = append(m.termsOf[i], term{row: row, arc: 1, set: cut.place})
		}
		for _, v := range cut.carried.Visits {
			if terms := m.termsOf[v.Customer]; len(terms) > 0 && terms[len(terms)-1].row == row {
				terms[len(terms)-1].visit += v.Value
			} else {
				m.termsOf[v.Customer] = append(terms, term{row: row, visit: v.Value})
			}
		}
	}
	m.terms = 0
	for i := range m.cutsOf {
		m.terms += 4*len(m.cutsOf[i]) + len(m.termsOf[i])
	}
	m.coefficient = make([]float64, m.rows())
	m.unpaired = make([]int32, len(m.cuts))
}

// entries returns a route's column. The slices are valid until the next call.
func (m *master) entries(t tour) (index []int32, value []float64) {
	customers := t.customers
	m.index = append(m.index[:0], int32(m.fleetRow(t.vehicle)))
	m.coefficient[m.fleetRow(t.vehicle)] = 1
	firstCut, last := m.firstCutRow(), 0
	for at, i := range customers {
		if m.coefficient[i]++; m.coefficient[i] == 1 {
			m.index = append(m.index, int32(i))
		}
		for _, c := range m.cutsOf[i] {
			if since := int(m.unpaired[c]); since > 0 && (m.cuts[c].full || m.cuts[c].remembers(customers[since-1:at+1])) {
				m.coefficient[firstCut+int(c)]++
				m.unpaired[c] = 0
			} else {
				m.unpaired[c] = int32(at + 1)
			}
		}
		m.addTerms(last, i)
		last = i
	}
	m.addTerms(last, m.net.Size()-1)
	clear(m.unpaired)
	for row := m.firstBranchRow(); row < len(m.coefficient); row++ {
		if m.coefficient[row] != 0 {
			m.index = append(m.index, int32(row))
		}
	}
	m.value = m.value[:0]
	for _, row := range m.index {
		m.value = append(m.value, m.coefficient[row])
		m.coefficient[row] = 0
	}
	return m.index, m.value
}

// addTerms adds an arc, and the visit at its head, to the coefficients of the terms.
func (m *master) addTerms(from, to int) {
	for _, t := range m.termsOf[to] {
		m.coefficient[t.row] += t.visit
		if t.set != nil {
			m.coefficient[t.row] += t.arc * float64(t.set[from])
		}
	}
}

// reducedProfit returns a route's profit less the dual values of its entries.
func (m *master) reducedProfit(t tour, duals []float64) float64 {
	m.host.Spend(m.columnWork(len(t.customers)))
	return m.gain(t, duals)
}

// gain is reducedProfit without the count of work.
func (m *master) gain(t tour, duals []float64) (profit float64) {
	for _, i := range t.customers {
		profit += m.profits[i]
	}
	index, value := m.entries(t)
	for k, row := range index {
		profit -= value[k] * duals[row]
	}
	return profit
}

func (m *master) columnWork(length int) int64 {
	return int64(50 + length*(8+4*m.terms/m.net.Size()) + 2*len(m.cuts))
}
