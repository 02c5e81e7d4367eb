pub(crate) fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}
pub(crate) fn clock() -> f64 {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    START.get_or_init(std::time::Instant::now).elapsed().as_secs_f64()
}
macro_rules! trace { ($($t:tt)*) => { if std::env::var_os("TRACE").is_some() { eprintln!("{:8.3} {}", crate::tune::clock(), format!($($t)*)); } } }
pub(crate) use trace;
