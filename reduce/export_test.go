package reduce

// Forms returns options for the default construction: as it chooses, and in each of its forms.
func Forms() []Options { return []Options{{}, {form: onMatrices}, {form: onPairs}} }
