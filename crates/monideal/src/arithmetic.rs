use crate::Ideal;
impl Ideal {
    /// x
    pub fn radical(&self) -> Self {
        Self::new(self.generators().map(|_, _| 1u32.into()))
    }
}
