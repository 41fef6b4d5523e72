package prime

import (
	cryptorand "crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
)

// KeyBits is the size of a key, and so about the least error that a run can promise.
const KeyBits = 256

// seedBits keeps a seed exact in every JSON reader.
const seedBits = 53

// A Source is where the random choices of a run come from: a key, or else a seed
// that the user gave. A key also yields a seed, which is too short to rest a bound
// on, and only chooses the witness.
type Source struct {
	Seed uint64
	// Key is in hexadecimal, or empty for a run from a seed.
	Key string
}

// NewSource returns the source for a seed or a key. Given neither, it draws a key.
func NewSource(seed *uint64, key string) (Source, error) {
	raw := make([]byte, KeyBits/8)
	switch {
	case seed != nil && key != "":
		return Source{}, errors.New("a run is replayed from its seed or from its key, not from both")
	case seed != nil:
		return Source{Seed: *seed}, nil
	case key == "":
		_, _ = cryptorand.Read(raw) // it never fails
	default:
		var err error
		raw, err = hex.DecodeString(key)
		if err != nil || len(raw) != KeyBits/8 {
			return Source{}, fmt.Errorf("a key is %d hexadecimal digits", KeyBits/4)
		}
	}
	digest := sha256.Sum256(raw)
	return Source{Seed: binary.LittleEndian.Uint64(digest[:]) >> (64 - seedBits), Key: hex.EncodeToString(raw)}, nil
}

// Seeded returns the source that s's seed alone gives.
func (s Source) Seeded() Source { return Source{Seed: s.Seed} }

// Stream returns the generator of one round. Rounds share no state, so a run
// replays in whatever order they are done.
func (s Source) Stream(round int) *rand.Rand {
	if s.Key != "" {
		return rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Append(nil, s.Key, " ", round))))
	}
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], s.Seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(round))
	return rand.New(rand.NewChaCha8(key))
}
