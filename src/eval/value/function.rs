//! Functions as values.

use crate::eval::builtin::Builtin;
use crate::eval::scope::Scope;
use crate::syntax;
use std::rc::Rc;

#[derive(Clone)]
pub enum Function {
    Script(Rc<Closure>),
    Builtin(&'static Builtin),
}

pub struct Closure {
    /// `None` for `x => e`.
    pub name: Option<Rc<str>>,
    pub definition: Rc<syntax::Function>,
    pub(in crate::eval) scope: Scope,
}

impl Closure {
    /// The function's name as messages show it.
    pub fn title(&self) -> String {
        self.name.as_ref().map_or("this function".to_owned(), |name| format!("`{name}`"))
    }

    pub fn signature(&self) -> String {
        let parameter = |parameter: &syntax::Parameter| {
            format!("{}{}", parameter.name.text, if parameter.default.is_some() { ": …" } else { "" })
        };
        let parameters: Vec<String> = self.definition.parameters.iter().map(parameter).collect();
        format!("{}({})", self.name.as_deref().unwrap_or_default(), parameters.join(", "))
    }
}
