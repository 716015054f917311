//! A file that is not there.

use std::path::Path;

use super::scene::Scene;
use crate::analysis::spelling::{closest, did_you_mean};
use crate::builtins::loading::search::path_of;
use crate::system;

impl Scene<'_> {
    pub fn about_file(&mut self) {
        let Some((_, name)) =
            self.message.strip_prefix("No such file or directory").and_then(|rest| rest.split_once(" - "))
        else {
            return;
        };
        self.label("there is no such file");
        let path = Path::new(name);
        let beside = self.source.absolute_path.as_ref().map(|script| path_of(script).with_file_name(name));
        if path.is_relative() && beside.is_some_and(|path| system::fs::is_file(&path).unwrap_or(false)) {
            let advice = "is beside this script, but a path starts from the folder that the program is run in";
            return self.help(format!("that file {advice}; write `File.join(__dir__, {name:?})`"));
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let Ok(entries) = system::fs::list_directory(folder) else {
            return self.label(format!("there is no folder `{}`", folder.display()));
        };
        let wanted = path.file_name().unwrap_or_default().to_string_lossy();
        let close = closest(&wanted, entries.iter().map(|entry| entry.to_string_lossy().into_owned()));
        did_you_mean(&close).into_iter().for_each(|question| self.help(question));
    }
}
