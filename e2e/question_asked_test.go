//go:build unix

package e2e

import "testing"

func TestNumerationsAndCounts(t *testing.T) {
	checkFaults(t, []fault{
		{"mta eval --numeration lsd_2 lsd-double.mpl '' 1 '0 1' '1 1'", 0, "1\n1\n1\n1", ""},
		{"mta eval --numeration lsd_2 lsd-less.mpl '' 1 '0 1' '1 1'", 0, "0\n1\n2\n3", ""},
		{"mta eval lsd-double.mpl 1", 0, "0", "does not name its numeration"},
		{"mta eval lsd-less.mpl 1", 0, "4", "does not name its numeration"},
		{"mta eval --numeration msd_2 lsd-double.mpl 1", 0, "0", ""},
		{"mta dim --count 2 --count 3 pairs.txt", 0, "3", ""},
		{"mta dim --count 1 --count 2 --count 3 pairs.txt", 2, "", "every tape"},
		{"mta2acit -d 0 -d 2 --decide a.json >/dev/null", 0, "", `"2" replaces "0"`},
		{"mta dfao leading-zero.json >/dev/null", 0, "", "changes with leading zeros"},
		{"mta dfao --numeration lsd_2 leading-zero.json >/dev/null", 0, "", "changes with trailing zeros"},
		{"mta equiv --count 2 base2-count.txt fib-count.txt >/dev/null", 1, "", "the numerations differ"},
		{"mta dim costs.rtg", 0, "0", "suggests costs"},
		{"mta dfao pow2.json", 2, "", "takes infinitely many values"},
		{`printf 'lsd_2\n0 1\n* -> 0\n' | mta minimise | mta dfao 2>/dev/null | head -1`, 0, "lsd_2", ""},
	})
}

func TestTablesOfTerms(t *testing.T) {
	const quiet = " >/dev/null"
	checkFaults(t, []fault{
		{"mta guess terms-pairs.txt" + quiet, 0, "", "next term is 81, at index 9"},
		{"mta guess terms-pandas.csv" + quiet, 0, "", "next term is 2048, at index 11"},
		{"mta guess terms-trailing.csv" + quiet, 0, "", "with 1 state"},
		{"mta guess terms-decimal-comma.txt" + quiet, 0, "", "next term is 1/64, at index 6"},
		{"mta guess terms-oeis.txt" + quiet, 0, "", "with 2 states"},
		{"mta guess terms-error-cell.txt", 2, "", ":3: a term is missing"},
		{"mta guess terms-first-dropped.txt", 2, "", "2^0"},
		{"echo '[(0, 1), (1, 3), (2, 9), (3, 27)]' | mta guess" + quiet, 0, "", "next term is 81"},
		{`printf '0;1\n1;0,5\n2;0,25\n3;0,125\n' | mta guess` + quiet, 0, "", "next term is 1/16"},
		{`printf '0,1,1\n1,2,4\n2,4,9\n3,8,16\n' | mta guess`, 2, "", "table of 3 columns"},
		{`printf 'NaN\n2\n4\n8\n' | mta guess`, 2, "", "NaN"},
		{`printf '1\n2\n4\n\n16\n32\n' | mta guess`, 2, "", "empty line"},
		{"echo '1,2;3,4;5,6' | mta guess", 2, "", "ambiguous"},
		{`printf '5 7\n6 0\n7 0\n8 0\n9 0\n' | mta guess` + quiet, 0, "", "need at least 1 state"},
	})
}

func TestEveryCommandCountsItsMemory(t *testing.T) {
	checkFaults(t, []fault{
		{"mta gen -n 60 --density 1 > g.json; mta product --max-memory 200M g.json g.json", 2, "", "--max-memory"},
		{"mta gen -n 2000 --density 1 --max-memory 50M", 2, "", "--max-memory"},
	})
}
