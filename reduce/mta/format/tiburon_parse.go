package format

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta/weight"
)

const tiburonStops = `()#%"`

// A label is a name in a grammar. To Tiburon, "x" and x are different names.
type label struct {
	name   string
	quoted bool
}

// A term is the right side of a rule.
type term struct {
	label
	children []term
}

type rule struct {
	at     int
	left   label
	right  term
	weight weight.Weight
}

var (
	typeComment = regexp.MustCompile(`(?m)^[ \t]*%[ \t]*TYPE[ \t]+(CFG|XR|XRS)\b`)
	// gluedTag is a training tag at the end of a name, as in a@3.
	gluedTag = regexp.MustCompile(`.(@\d*)$`)
)

// grammar reads the start state and the rules.
func (c *cursor) grammar() (start label, rules []rule) {
	c.nextLine()
	if match := typeComment.FindStringSubmatchIndex(c.src[:c.here()]); match != nil {
		c.failf(match[2], "Tiburon's type %s is a string grammar or a transducer, and not a tree grammar (RTG)",
			c.src[match[2]:match[3]])
	}
	start = c.label("the start state")
	if strings.HasPrefix(c.rest(), "->") {
		c.failf(c.at, "the first line of a grammar is its start state alone")
	}
	for c.endLine(); c.nextLine(); c.endLine() {
		rules = append(rules, c.rule())
	}
	return start, rules
}

// label takes a bare name, or a quoted one, in which \" and \\ are escapes.
func (c *cursor) label(what string) label {
	at := c.here()
	if !c.accept(`"`) {
		name := c.rest()
		end := strings.IndexFunc(name, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(tiburonStops, r) })
		if end >= 0 {
			name = name[:end]
		}
		if name == "" || name == "->" {
			c.expected(what)
		}
		c.at += len(name)
		return label{name: name}
	}
	var name []byte
	for s := c.src; c.at < len(s) && s[c.at] != '\n'; c.at++ {
		if s[c.at] == '"' && len(name) > 0 {
			c.at++
			return label{string(name), true}
		}
		if strings.HasPrefix(s[c.at:], `\"`) || strings.HasPrefix(s[c.at:], `\\`) {
			c.at++
		}
		name = append(name, s[c.at])
	}
	c.failf(at, "this quoted name is empty or not closed")
	return label{}
}

func (c *cursor) rule() rule {
	u := rule{at: c.here(), weight: weight.Int(1)}
	u.left = c.label("a rule such as s -> f(x y) # 0.5")
	// An arrow inside the name is the rule's own, unless another follows.
	arrow := strings.Index(u.left.name, "->")
	if arrow > 0 && !u.left.quoted && !strings.HasPrefix(c.rest(), "->") {
		u.left.name = u.left.name[:arrow]
		c.at = u.at + arrow
	}
	c.expect("->")
	u.right = c.term(0)

	weighed, tagged := false, false
	for {
		switch {
		case !weighed && c.accept("#"):
			u.weight = c.number(tiburonStops + "@")
			weighed = true
		case !tagged && c.accept("@"):
			c.name("a training tag", tiburonStops)
			tagged = true
		default:
			return u
		}
	}
}

func (c *cursor) term(depth int) term {
	if depth > limit.Nesting {
		c.fail(c.at, limit.Errorf("nested deeper than the limit of %d", limit.Nesting))
	}
	what := "a symbol or a state"
	if depth > 0 {
		what += `, or ")"`
	}
	at := c.here()
	t := term{label: c.label(what)}
	if c.accept("(") {
		for c.err == nil && !c.accept(")") {
			t.children = append(t.children, c.term(depth+1))
		}
		return t
	}
	if depth > 0 || t.quoted {
		return t
	}
	tag := gluedTag.FindStringSubmatchIndex(t.name)
	if tag != nil && (tag[3]-tag[2] > 1 || text.Digits(c.rest()) > 0) {
		t.name = t.name[:tag[2]]
		c.at = at + tag[2]
	}
	return t
}
