package limit

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestTheLeastLimitOfTheGroupsCounts(t *testing.T) {
	for _, test := range []struct {
		files map[string]string
		want  float64
	}{
		{map[string]string{}, math.Inf(1)},
		{map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"}, math.Inf(1)},
		{map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "4096\n"}, 4096},
		{map[string]string{
			"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/memory.max": "100\n", "sys/fs/cgroup/job/step/memory.max": "200\n",
		}, 100},
		{map[string]string{
			"proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/x\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "300\n",
		}, 300},
	} {
		root := fstest.MapFS{}
		for name, content := range test.files {
			root[name] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := groupLimit(root); got != test.want {
			t.Errorf("%v: got %v, want %v", test.files, got, test.want)
		}
	}
}
