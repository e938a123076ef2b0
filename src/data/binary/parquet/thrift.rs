//! Walks a struct in Thrift's compact encoding, which allocates nothing whatever the struct claims.

const MAX_DEPTH: usize = 16;

/// Is given the field ids that lead to an integer or a boolean, and its value.
pub type Visitor<'a> = &'a mut dyn FnMut(&[i16], i64);

struct Walker<'a> {
    rest: &'a [u8],
    path: Vec<i16>,
    visit: Visitor<'a>,
}

/// Gives the length of the struct at the start of `bytes`, if a whole one is there.
pub fn walk(bytes: &[u8], visit: Visitor) -> Option<usize> {
    let mut walker = Walker { rest: bytes, path: Vec::new(), visit };
    walker.fields(0)?;
    Some(bytes.len() - walker.rest.len())
}

impl Walker<'_> {
    fn byte(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn skip(&mut self, count: u64) -> Option<()> {
        self.rest.split_off(..count as usize).map(drop)
    }

    fn unsigned(&mut self) -> Option<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }

    fn signed(&mut self) -> Option<i64> {
        self.unsigned().map(|zigzag| (zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))
    }

    fn fields(&mut self, depth: usize) -> Option<()> {
        let mut id: i16 = 0;
        loop {
            let header = self.byte()?;
            if header == 0 {
                return Some(());
            }
            id = if header < 16 { self.signed()? as i16 } else { id.wrapping_add((header >> 4).into()) };
            self.path.push(id);
            match header & 15 {
                // A boolean field has its value in its type.
                code @ (1 | 2) => (self.visit)(&self.path, (code == 1).into()),
                code => self.value(code, depth + 1)?,
            }
            self.path.pop();
        }
    }

    fn value(&mut self, code: u8, depth: usize) -> Option<()> {
        match code {
            _ if depth > MAX_DEPTH => None,
            1..=3 => self.skip(1),
            4..=6 => self.signed().map(|value| (self.visit)(&self.path, value)),
            7 => self.skip(8),
            8 => self.unsigned().and_then(|length| self.skip(length)),
            9 | 10 => {
                let header = self.byte()?;
                let count = if header >> 4 == 15 { self.unsigned()? } else { (header >> 4).into() };
                (0..count).try_for_each(|_| self.value(header & 15, depth + 1))
            }
            12 => self.fields(depth),
            _ => None,
        }
    }
}
