package result

import "encoding/json"

// Load is the sum of a route's demands. It is written as a number or, where demands have kinds, as an object.
type Load struct {
	Amount float64            // of demands that are plain numbers
	Kinds  map[string]float64 // nil unless demands have kinds
}

// MarshalJSON writes Kinds or, if that is nil, Amount.
func (l Load) MarshalJSON() ([]byte, error) {
	if l.Kinds != nil {
		return json.Marshal(l.Kinds)
	}
	return json.Marshal(l.Amount)
}

// UnmarshalJSON reads a number or an object of numbers.
func (l *Load) UnmarshalJSON(data []byte) error {
	*l = Load{}
	if len(data) > 0 && data[0] == '{' {
		return json.Unmarshal(data, &l.Kinds)
	}
	return json.Unmarshal(data, &l.Amount)
}
