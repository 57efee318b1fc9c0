//! Reads the numbers in a font's tables.

/// Bytes that hold big-endian numbers. A read gives `None` if the bytes end too soon. The numbers come
/// as `usize`, since they are used as offsets and as code points.
#[derive(Clone, Copy)]
pub(super) struct BigEndian<'a> {
    pub bytes: &'a [u8],
}

impl BigEndian<'_> {
    pub fn u8(self, offset: usize) -> Option<usize> {
        self.bytes.get(offset).map(|&byte| byte.into())
    }

    pub fn u16(self, offset: usize) -> Option<usize> {
        let bytes = self.bytes.get(offset..)?.first_chunk()?;
        Some(u16::from_be_bytes(*bytes).into())
    }

    pub fn u32(self, offset: usize) -> Option<usize> {
        let bytes = self.bytes.get(offset..)?.first_chunk()?;
        Some(u32::from_be_bytes(*bytes) as usize)
    }
}
