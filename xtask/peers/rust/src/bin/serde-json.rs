//! serde_json with `IgnoredAny`. That cannot count, so the count comes from an untimed parse into a value.

use serde::de::IgnoredAny;
use serde_json::Value;

fn scalars(value: &Value) -> usize {
    match value {
        Value::Array(items) => items.iter().map(scalars).sum(),
        Value::Object(members) => members.values().map(scalars).sum(),
        _ => 1,
    }
}

fn main() {
    let count = |text| scalars(&serde_json::from_str(text).expect("rejected"));
    cfg5_peers::bench(|text| serde_json::from_str(text).ok().map(|IgnoredAny| text), count);
}
