//! Orders items so that each comes after those that it uses, by depth-first search.

/// There is no order, because this item uses itself, perhaps through others.
pub struct Cycle {
    pub item: usize,
}

/// `uses[i]` lists what item `i` needs.
pub fn dependency_order(uses: &[Vec<usize>]) -> Result<Vec<usize>, Cycle> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Unseen,
        Open,
        Done,
    }

    let mut visits = vec![Visit::Unseen; uses.len()];
    let mut order = Vec::with_capacity(uses.len());
    // An explicit stack, because a chain of definitions can be thousands long.
    let mut stack = Vec::new();
    for root in 0..uses.len() {
        if visits[root] == Visit::Unseen {
            visits[root] = Visit::Open;
            stack.push((root, uses[root].iter()));
        }
        while let Some((item, remaining)) = stack.last_mut() {
            match remaining.next() {
                Some(&used) if visits[used] == Visit::Open => return Err(Cycle { item: used }),
                Some(&used) if visits[used] == Visit::Unseen => {
                    visits[used] = Visit::Open;
                    stack.push((used, uses[used].iter()));
                }
                Some(_) => {}
                None => {
                    visits[*item] = Visit::Done;
                    order.push(*item);
                    stack.pop();
                }
            }
        }
    }
    Ok(order)
}
