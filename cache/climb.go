package cache

func init() {
	Register("climb", "A hit moves an item up one place; a newcomer takes the last (Starobinski and Tse, 2001)", climbOptions{})
}

type climbOptions struct{}

func (climbOptions) Build(Env) (Replacement, error) { return &climb{}, nil }

// climb takes O(1).
type climb struct{ ladder list }

func (c *climb) Insert(slot Slot, _ Item) { c.ladder.insertAfter(c.ladder.back(), slot) }
func (c *climb) Evict(Item) Slot          { return c.ladder.popBack() }
func (c *climb) Remove(slot Slot)         { c.ladder.remove(slot) }

func (c *climb) Hit(slot Slot) {
	if above := c.ladder.previous(slot); above != NoSlot {
		c.ladder.remove(above)
		c.ladder.linkAfter(slot, above)
	}
}
