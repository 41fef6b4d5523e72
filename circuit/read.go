package circuit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/acit/acit/internal/expr"
	"github.com/acit/acit/internal/text"
)

// Read reads a circuit in the .circ format, which docs/formats.md describes.
// Errors start with the line and column.
func Read(ctx context.Context, r io.Reader) (*Circuit, error) { return ReadResults(ctx, r) }

// ReadResults is Read for a program that may lack output(…). The last values of these
// names are then its outputs, in place of any that it has.
func ReadResults(ctx context.Context, r io.Reader, results ...string) (*Circuit, error) {
	in, err := text.Open(r)
	if err != nil {
		return nil, err
	}
	p := newParser()
	p.in = in
	for p.err == nil {
		line, err := in.Next()
		if errors.Is(err, io.EOF) {
			return p.finish(results)
		}
		if err != nil {
			return nil, err
		}
		if !p.flatLine(line) {
			p.line(line)
		}
		if in.Line()%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return nil, p.err
}

// Parse reads one expression, or an identity "LEFT == RIGHT" as LEFT − RIGHT.
// Every name is a variable.
func Parse(expression string) (*Circuit, error) {
	p := newParser()
	s := p.scanner(expression, 1)
	p.outputList(s)
	s.Accept(";")
	if s.Kind != expr.End {
		s.Expected("an operator")
	}
	if s.Err() != nil {
		return nil, s.Err()
	}
	return p.finish(nil)
}

type parser struct {
	in       *text.Reader
	b        *Builder
	names    names
	strict   bool // an unknown name is an error, not a variable
	outputs  []Ref
	labels   []string // of the outputs
	program  bool     // there has been a header or an assignment, so the text is no bare expression
	bare     bool
	sympy    expr.Token            // the last S that was read as SymPy's
	calls    map[string]expr.Token // the names that so far have stood only before a bracket
	implicit error                 // the first unknown name, should the file turn out strict
	err      error
}

func newParser() *parser {
	return &parser{b: NewBuilder(), names: names{others: map[string]Ref{}, spare: 1 << 16}, calls: map[string]expr.Token{}}
}

func (p *parser) scanner(src string, line int) *expr.Scanner {
	s := expr.NewScanner(src, line)
	s.Juxtapose = true
	return s
}

// pick makes these names the outputs.
func (p *parser) pick(results []string) error {
	p.outputs = nil
	p.labels = results
	for _, name := range results {
		r := p.lookup(name)
		if r == None {
			return fmt.Errorf("there is no value %s%s", text.Quote(name), text.Suggest(name, p.names.unnumbered()))
		}
		p.outputs = append(p.outputs, r)
	}
	return nil
}

func (p *parser) finish(results []string) (*Circuit, error) {
	if err := p.unknownFunction(); err != nil {
		return nil, err
	}
	if len(results) > 0 {
		if err := p.pick(results); err != nil {
			return nil, err
		}
	}
	if p.outputs == nil {
		return nil, text.Errorf(max(1, p.in.Line()), 0, "the file ends without output(…); is it cut off?")
	}
	c, err := p.b.Build(p.outputs...)
	if err != nil {
		return nil, err
	}
	for i, label := range p.labels {
		c.outputs[i].Name = label
	}
	return c, nil
}

func (p *parser) line(raw []byte) {
	src, err := p.in.Decode(raw)
	p.err = err
	if err != nil {
		return
	}
	if note, ok := strings.CutPrefix(strings.TrimSpace(src), notePrefix); ok {
		p.note(note)
		return
	}
	s := p.scanner(src, p.in.Line())
	s.More = p.more
	for s.Kind != expr.End {
		p.statement(s)
		if s.Kind != expr.End && !s.Accept(";") && !s.Accept(":") { // Maple ends a statement with either
			s.Expected("an operator or the end of the line")
		}
	}
	if p.err == nil {
		p.err = s.Err()
	}
}

// more continues a statement whose brackets are open.
func (p *parser) more() (src string, line int, ok bool) {
	raw, err := p.in.Next()
	if err == nil {
		src, err = p.in.Decode(raw)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		p.err = err
	}
	return src, p.in.Line(), err == nil
}

// note reads a comment that carries a meaning or a stage. Others are ignored.
func (p *parser) note(note string) {
	key, words, _ := strings.Cut(note, ":")
	words = unescapeNote(strings.TrimSpace(words))
	switch strings.TrimSpace(key) {
	case "zero":
		p.b.c.meaning.Zero = words
	case "nonzero":
		p.b.c.meaning.Nonzero = words
	case "stage":
		p.b.Stage(words)
	}
}

// statement reads one statement. No word is reserved: what follows it decides.
func (p *parser) statement(s *expr.Scanner) {
	switch {
	case p.bare:
		s.Failf(s.Token, "found %v after an expression; a file holds one alone, or a program that ends in output(…)", s.Token)
		return
	case p.outputs != nil:
		s.Failf(s.Token, "found %v after output(…), which must come last", s.Token)
		return
	}
	var first expr.Token
	isStatement := func() bool {
		first = s.Next()
		isKeyword := slices.Contains(keywords, first.Text)
		// A lone name is more likely the stump of a program than a question.
		return first.Kind == expr.Name && (p.program || isKeyword || s.Text == "=" || s.Kind == expr.End)
	}
	if !s.Try(isStatement) {
		p.bareExpression(s)
		return
	}
	switch open := s.Token; {
	case s.Accept("="):
		p.program = true
		if r := p.expression(s); s.Err() == nil {
			p.define(first.Text, r)
		}
	case first.Text == "output":
		s.Expect("(")
		p.outputList(s)
		s.Close(open, ")")
	case first.Text == "var":
		p.declare(s)
	case first.Text == "assume":
		p.relation(s)
	case first.Text == "circ" && (s.Text == "1" || s.Text == "2"):
		s.Next()
		p.program = true
		p.becomeStrict()
	case first.Text == "circ":
		s.Failf(open, `this version reads "circ 1" and "circ 2", and the file says %v`, open)
	default:
		s.Failf(first, `expected "=" after %v%s`, first, text.Suggest(first.Text, keywords))
	}
}

var keywords = []string{"output", "var", "circ", "assume"}

// bareExpression reads a text that is one expression or equation, and no program.
func (p *parser) bareExpression(s *expr.Scanner) {
	if p.program {
		s.Expected("NAME = …, var or output(…)")
		return
	}
	p.outputList(s)
	p.bare = true
}

// relation reads "y^k = E".
func (p *parser) relation(s *expr.Scanner) {
	const form = "a relation is a power of one variable and its value, as in y^2 = x^3 + 7"
	first := s.Next()
	if first.Kind != expr.Name || !s.Accept("^") {
		s.Failf(first, form)
		return
	}
	root := p.use(s, first)
	k, err := strconv.Atoi(s.Text)
	s.Next()
	if err != nil || !s.Accept("=") && !s.Accept("==") {
		s.Failf(first, form)
	}
	value := p.expression(s)
	if s.Err() == nil {
		p.b.assume(Relation{root, k, value, s.Since(first)})
		s.Fail(first, p.b.err)
	}
}

func (p *parser) becomeStrict() {
	p.strict = true
	if p.err == nil {
		p.err = p.implicit
	}
}

func (p *parser) declare(s *expr.Scanner) {
	p.becomeStrict()
	for more := true; more; more = s.Accept(",") || s.Kind == expr.Name {
		if s.Kind != expr.Name {
			s.Expected("the name of a variable")
			return
		}
		v := s.Next()
		if p.lookup(v.Text) != None {
			s.Failf(v, "%v is already defined", v)
		}
		if open := s.Token; s.Accept("(") {
			shape := readShape(s, open)
			p.define(v.Text, p.b.Vars(v.Text, shape.Rows, shape.Cols))
		} else {
			p.define(v.Text, p.b.Var(v.Text))
		}
		s.Fail(v, p.b.err)
	}
}

func (p *parser) outputList(s *expr.Scanner) {
	for more := true; more; more = s.Accept(",") {
		first := s.Token
		r := p.expression(s)
		label := ""
		if first.Kind == expr.Name && p.lookup(first.Text) == r {
			label = first.Text
		}
		if equals := s.Token; s.Accept("==") || s.Accept("=") {
			r = p.b.Sub(r, p.expression(s))
			label = ""
			s.Fail(equals, p.b.err)
		}
		p.outputs = append(p.outputs, r)
		p.labels = append(p.labels, label)
	}
}

func (p *parser) lookup(s string) Ref {
	n := nameOf(s)
	return p.names.get(&n)
}

func (p *parser) define(s string, r Ref) {
	n := nameOf(s)
	p.names.set(&n, r)
}

// use returns the gate that a name in an expression stands for.
func (p *parser) use(s *expr.Scanner, at expr.Token) Ref {
	delete(p.calls, at.Text)
	if r := p.lookup(at.Text); r != None {
		return r
	}
	if matrix, i, j, ok := p.b.entryNamed(at.Text); ok {
		return p.b.Entry(matrix, i, j)
	}
	if p.strict {
		s.Failf(at, "unknown name %v%s", at, text.Suggest(at.Text, append(p.names.unnumbered(), p.b.c.vars...)))
		return None
	}
	if p.implicit == nil {
		p.implicit = text.Wrap(at.Line(), 0, fmt.Errorf("unknown name %v: declare it with var before it is used", at))
	}
	v := strings.Clone(at.Text)
	p.define(v, p.b.Var(v))
	return p.b.Var(v)
}
