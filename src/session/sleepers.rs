//! Pending declarations that need no attention until some name is declared.

use rpds::List;

use crate::syntax::{Map, Name};

/// Each sleeps on a name: one that is missing, or another sleeper. No chain of them is a circle.
#[derive(Clone)]
pub struct Sleepers<T> {
    by_name: Map<(T, Name)>,
    by_alarm: Map<List<Name>>,
}

impl<T> Default for Sleepers<T> {
    fn default() -> Self {
        Self { by_name: Map::default(), by_alarm: Map::default() }
    }
}

impl<T: Clone> Sleepers<T> {
    pub fn get(&self, name: Name) -> Option<&T> {
        self.by_name.get(&name).map(|(sleeper, _)| sleeper)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.by_name.keys().copied()
    }

    pub fn is_awaited(&self, name: Name) -> bool {
        self.by_alarm.contains_key(&name)
    }

    /// Puts `name` to sleep on one of the names that it `unsupported`, unless all of those wait for it.
    pub fn lull(&mut self, name: Name, sleeper: T, lacks: &[Name]) -> bool {
        let missing: Vec<Name> = lacks.iter().copied().filter(|other| self.get(*other).is_none()).collect();
        let root =
            |other: &Name| std::iter::successors(Some(*other), |at| Some(self.by_name.get(at)?.1)).last();
        // In whatever order its names come, one at random wakes it only about log n times.
        let at_random = fastrand::Rng::with_seed(missing.len() as u64).choice(missing);
        let Some(alarm) = at_random.or_else(|| lacks.iter().filter_map(root).find(|root| *root != name))
        else {
            return false;
        };
        self.by_name.insert_mut(name, (sleeper, alarm));
        let others = self.by_alarm.get(&alarm).cloned().unwrap_or_default();
        self.by_alarm.insert_mut(alarm, others.push_front(name));
        true
    }

    /// Takes out all that sleep on `alarm`, directly or not.
    pub fn wake(&mut self, alarm: Name) -> Vec<T> {
        let (mut woken, mut alarms) = (Vec::new(), vec![alarm]);
        while let Some(alarm) = alarms.pop() {
            woken.extend(self.get(alarm).cloned());
            alarms.extend(self.by_alarm.get(&alarm).into_iter().flatten());
            self.by_name.remove_mut(&alarm);
            self.by_alarm.remove_mut(&alarm);
        }
        woken
    }
}
