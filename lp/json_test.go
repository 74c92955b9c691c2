package lp_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/flow"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/lptest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
	"github.com/unimod/unimod/table/multiway"
)

// readsAs fails unless ReadJSON makes of text what encoding/json makes of clean.
func readsAs[T any](t rapid.TB, text, clean string) {
	t.Helper()
	var got, want T
	if err := errors.Join(lp.ReadJSON(strings.NewReader(text), &got), json.Unmarshal([]byte(clean), &want)); err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	if got, want := calltest.JSON(got), calltest.JSON(want); got != want {
		t.Errorf("%s reads as\n%s, want\n%s", text, got, want)
	}
}

func TestReadJSONReadsTheStoredSamples(t *testing.T) {
	type lpSample struct {
		Problem     lp.Problem
		Solution    *lp.Solution
		Combination lp.Combination
	}
	type monoidSample struct {
		Problem monoid.Problem
		Terms   []monoid.Term
	}
	for name, check := range map[string]func(rapid.TB, string, string){
		"lp/sample": readsAs[lpSample], "monoid/projection": readsAs[monoidSample],
		"nfold/problem": readsAs[nfold.Problem], "nfold/solution": readsAs[nfold.Solution],
		"table/problem": readsAs[table.Problem], "table/solution": readsAs[*table.Solution],
		"flow/problem": readsAs[flow.Problem], "flow/solution": readsAs[flow.Solution],
	} {
		text, err := os.ReadFile(filepath.Join("..", filepath.Dir(name), "testdata", filepath.Base(name)+".json"))
		if err != nil {
			t.Fatal(err)
		}
		check(t, string(text), string(text))
	}
}

func TestReadJSONReadsWhatEncodingJSONWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := calltest.JSON(lptest.Program(t, 4, anyNumber.Draw(t, "numbers")))
		readsAs[lp.Problem](t, text, text)
	})
}

func TestReadJSONTakesOtherSpellings(t *testing.T) {
	readsAs[table.Problem](t,
		`{"total": [[1e+05, 3.0], ["12345678901234567890123", -0]], "Types": [{"Count": [5], "RowSums": 7, "Min": {}, "Max": 1, "Cost": [1, [null]]}]}`,
		`{"Total": [[100000, 3], [12345678901234567890123, 0]], "Types": [{"Count": 5, "RowSums": [7], "Max": [[1]], "Cost": [[1], [null]]}]}`)
	readsAs[lp.Problem](t,
		`{"Cost": [0.1, "1/3", 2.5E-3, 7, {}], "Rows": {"Index": [0.0, "1"], "Coef": -1, "Min": [null], "Max": ["0.5"]}, "Min": []}`,
		`{"Cost": ["1/10", "1/3", "1/400", "7", null], "Rows": [{"Index": [0, 1], "Coef": ["-1"], "Max": "1/2"}], "Min": []}`)
	readsAs[flow.Problem](t, `{"Surplus": [true]}`, `{"Surplus": true}`)
	readsAs[struct {
		flow.Problem
		Title string `json:"name,omitempty"`
	}](t, `{"name": "x", "Supply": 1}`, `{"name": "x", "Supply": [[1]]}`)

	const clean = `{"Axes": [{"Name": "année 𝛼", "Levels": ["2020", "true"]}], "Margins": [{"Axes": ["a"]}], "Near": ["3/2"]}`
	const text = "\uFEFF" + `{"Axes": [{"Name": ["année 𝛼"], "Levels": [2020, true]}], "Margins": [{"Axes": "a"}], "Near": 1.5}` + "\r\n"
	var little, big []byte
	for _, u := range utf16.Encode([]rune(text)) {
		little, big = append(little, byte(u), byte(u>>8)), append(big, byte(u>>8), byte(u))
	}
	for _, text := range []string{text, string(little), string(big)} {
		readsAs[multiway.Problem](t, text, clean)
	}
}

func TestReadJSONSaysWhereItFails(t *testing.T) {
	for text, want := range map[string]string{
		"{\n\"Types\": [{},\n{\"Count\": 1.5}\n]}": `line 3, Types[1].Count: "1.5" is not an integer`,
		`{"Types": [{"Cots": 1}]}`:                 `line 1, Types[0]: the key "Cots" is none of Count, RHS, Min, Max, Cost, RHSMax, A, Link`,
		`{"Total": 1, "total": 2}`:                 `line 1: the key "total" is given twice`,
		`{"Types": {"Count": [1, 2]}}`:             `line 1, Types[0].Count: a list stands where an integer belongs`,
		`{"Types": {"Count": []}}`:                 `line 1, Types[0].Count: a list stands where an integer belongs`,
		`{"Total": [{"a": 1}]}`:                    `line 1, Total[0]: an object stands where an integer belongs`,
		`{"Total": [12.000, "12.000"]}`:            `line 1, Total[1]: the point in "12.000" may mark decimals or thousands; write the integer without it`,
		`{"A": [["-1.000"]]}`:                      `line 1, A[0][0]: the point in "-1.000" may mark decimals or thousands; write the integer without it`,
		`{"Total": [1, true]}`:                     `line 1, Total[1]: "true" is not a number`,
		`{"Total": [1, "NA"]}`:                     `line 1, Total[1]: "NA" is not a number; for no bound, write null`,
		`{"Total": [1, Infinity]}`:                 `line 1, Total: invalid character 'I' looking for beginning of value; for no bound, write null`,
		`{"A": [[1], [0, null]]}`:                  `line 1, A[1][1]: null stands where an integer belongs`,
		`{"A": [[1e19]]}`:                          `line 1, A[0][0]: "1e19" does not fit in an int`,
		`{"Types": [7]}`:                           `line 1, Types[0]: "7" stands where an object belongs`,
		"{\"Total\": [1,\n\n]}":                    `line 3, Total: invalid character ']' looking for beginning of value; look for a comma too many or a missing value`,
		"// note\n{}":                              `line 1: invalid character '/' looking for beginning of value; JSON has no comments`,
		`{"Total": [1`:                             `line 1, Total: the text ends too early`,
		"{}\n{}":                                   `line 2: more text follows the value`,
		"null":                                     `line 1: null stands where an object belongs`,
		"":                                         `line 1: the text ends too early`,
		"\n\"ann\xe9e\"":                           `line 2: the byte 0xe9 shows that the text is not in UTF-8; save it so`,
		"{\x00}\x00":                               `line 1: the byte 0x00 shows that the text is not in UTF-8; save it so`,
	} {
		p := nfold.Problem{Total: lp.Ints(42)}
		if err := lp.ReadJSON(strings.NewReader(text), &p); !errors.Is(err, lp.ErrInvalid) || err.Error() != "lp: "+want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
		if fmt.Sprint(p.Total, p.Types) != "[42] []" {
			t.Errorf("%s: the target was changed", text)
		}
	}
}

func TestReadJSONRefusesWhatDoesNotFit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(8 << 20))
	for text, want := range map[string]string{
		"[1, 1e999999999]":                          `line 1, [1]: "1e999999999" has more than 200000 digits`,
		"[" + strings.Repeat("1e9000,", 1e5) + "0]": "reading on needs",
	} {
		if err := lp.ReadJSON(strings.NewReader(text), new([]*big.Int)); !errors.Is(err, lp.ErrLimit) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReadJSONCountsMoreThanNumbers(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(32 << 20))
	type large struct{ Unread [1 << 12]int64 }
	type holder struct{ To *large }
	for entry, into := range map[string]any{"{}": new([]large), "[{}]": new([][]large), `{"To": {"Unread": null}}`: new([]holder)} {
		if err := lp.ReadJSON(strings.NewReader("["+strings.Repeat(entry+",", 1e4)+entry+"]"), into); !errors.Is(err, lp.ErrLimit) {
			t.Errorf("a list of %s: got %v, want an ErrLimit", entry, err)
		}
	}
	if err := lp.ReadJSON(rand.NewChaCha8([32]byte{}), new(int)); !errors.Is(err, lp.ErrLimit) {
		t.Errorf("a text without end: got %v, want an ErrLimit", err)
	}
}

func TestReadJSONTakesNullForANilSliceOrPointer(t *testing.T) {
	terms, solution := []monoid.Term{{}}, &table.Solution{}
	for _, into := range []any{&terms, &solution} {
		if err := lp.ReadJSON(strings.NewReader("null"), into); err != nil {
			t.Error(err)
		}
	}
	if terms != nil || solution != nil {
		t.Errorf("got %v and %v, want nil", terms, solution)
	}
}

func TestReadJSONChecksItsArguments(t *testing.T) {
	type endless []endless
	type embedding struct{ *lp.Problem }
	for _, into := range []any{nil, lp.Problem{}, (*lp.Problem)(nil), new(endless), new(embedding), new(any), new(map[string]int), new(struct{ Cost chan int })} {
		if err := lp.ReadJSON(strings.NewReader(`{"Cost": 1}`), into); !errors.Is(err, lp.ErrInvalid) {
			t.Errorf("%T: got %v", into, err)
		}
	}
	broken := errors.New("disk on fire")
	if !errors.Is(lp.ReadJSON(nil, new(int)), lp.ErrInvalid) || !errors.Is(lp.ReadJSON(iotest.ErrReader(broken), new(int)), broken) {
		t.Error("a bad reader is not reported")
	}
}

func TestReadJSONAcceptsOnlyWellFormedText(t *testing.T) {
	piece := rapid.SampledFrom([]string{"{", "}", "[", "]", ",", ":", `"Rows":`, `"Min":`, `"Index":`, "1", "null", "{}", " "})
	rapid.Check(t, func(t *rapid.T) {
		text := `{"Rows":[{"Index":[1,2],"Min":[1]},{}],"Min":{}}`
		from := rapid.IntRange(0, len(text)).Draw(t, "from")
		to := rapid.IntRange(from, min(from+3, len(text))).Draw(t, "to")
		text = text[:from] + strings.Join(rapid.SliceOfN(piece, 0, 2).Draw(t, "pieces"), "") + text[to:]
		err := lp.ReadJSON(strings.NewReader(text), new(lp.Problem))
		if err == nil && !json.Valid([]byte(text)) || err != nil && !errors.Is(err, lp.ErrInvalid) {
			t.Fatalf("%s: got %v", text, err)
		}
	})
}
