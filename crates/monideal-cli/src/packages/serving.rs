//! The exchange from version 2 on: one process answers all of a Macaulay2 session's requests, since to start one takes
//! longer than most answers.
//!
//! A request is a line with the words of version 1 from the job on, the generators, and a line `end`. The reply is one
//! line. Lists come in Macaulay2's own order.

use std::io::{self, BufRead, Write};
use std::sync::mpsc;

use clap::Parser;

use super::reply::System;
use super::request::{Order, Question, expect_version};
use crate::process::failure::Done;

/// Version 3 only has more jobs.
const VERSIONS: &[u32] = &[2, 3];

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Words {
    #[command(flatten)]
    question: Question,
}

pub(super) fn serve(version: u32) -> Done {
    expect_version(version, VERSIONS)?;
    let (sender, requests) = mpsc::channel::<String>();
    std::thread::spawn(move || {
        let mut request = String::new();
        for line in io::stdin().lock().lines().map_while(Result::ok) {
            if line == "end" {
                _ = sender.send(std::mem::take(&mut request));
            } else {
                request.extend([&line, "\n"]);
            }
        }
        // The session is over, or has given up on an answer that may take hours.
        std::process::exit(0);
    });
    let mut out = io::stdout().lock();
    writeln!(out, "ready")?;
    requests.iter().try_for_each(|request| Ok(writeln!(out, "{}", reply(&request))?))
}

fn reply(request: &str) -> String {
    let (words, generators) = request.split_once('\n').unwrap_or_default();
    let answer = Words::try_parse_from(words.split_whitespace())
        .map_err(|error| error.kind().to_string())
        .and_then(|words| words.question.reply(generators, Order::Macaulay2).map_err(|failure| failure.to_string()));
    match answer {
        Ok(reply) => reply.spelt_for(System::Macaulay2),
        Err(cause) => format!("error {:?}", format!("monideal failed: {}", cause.lines().next().unwrap_or_default())),
    }
}
