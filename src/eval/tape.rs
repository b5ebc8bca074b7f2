//! A list of expressions as instructions on registers, and its evaluator for one point at a time.
//!
//! The part that needs only parameters runs once for each change of them, and not for each point.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use super::native::{Entry, Native};
use super::{Graph, Id, Node, Op};

/// Compiling costs about as much as this many runs of the tape.
const RUNS_BEFORE_COMPILING: u32 = 3000;
/// Runs are reported in batches, so that threads do not contend for the count. A batch is
/// small, since an evaluator may serve only one pass over a coarse mesh.
const RUNS_PER_REPORT: u32 = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub op: Op,
    pub target: u32,
    pub operands: [u32; 3],
}

#[derive(Default)]
pub(super) struct Tape {
    /// The registers before any run; constants are in place.
    pub registers: Vec<f64>,
    /// Pairs of a register and the index that fills it.
    pub params: Vec<(usize, usize)>,
    pub inputs: Vec<(usize, usize)>,
    /// Instructions that need only parameters.
    pub setup: Vec<Instruction>,
    pub body: Vec<Instruction>,
    pub outputs: Vec<usize>,
    pub input_count: usize,
    runs: AtomicU32,
    native: OnceLock<Option<Native>>,
}

impl Tape {
    /// Fills the registers that depend on parameters alone.
    pub fn bind(&self, registers: &mut [f64], params: &[f64]) {
        for &(register, index) in &self.params {
            registers[register] = params[index];
        }
        run(&self.setup, registers);
    }
}

fn run(instructions: &[Instruction], registers: &mut [f64]) {
    for instruction in instructions {
        let [a, b, c] = instruction
            .operands
            .map(|register| registers[register as usize]);
        registers[instruction.target as usize] = instruction.op.apply(a, b, c);
    }
}

/// Shared between threads; each makes its own evaluator.
#[derive(Clone, Default)]
pub struct Function(pub(super) Arc<Tape>);

impl Function {
    pub fn new(graph: &Graph, outputs: &[Id]) -> Self {
        let nodes = graph.reachable(outputs);
        let register_of = |id: Id| nodes.binary_search(&id).unwrap_or_default();
        let mut tape = Tape {
            outputs: outputs.iter().map(|&id| register_of(id)).collect(),
            ..Tape::default()
        };
        for (register, &id) in nodes.iter().enumerate() {
            tape.registers.push(graph.value(id).unwrap_or(0.0));
            match graph.node(id) {
                Node::Const(_) => {}
                Node::Param(index) => tape.params.push((register, index)),
                Node::Input(index) => {
                    tape.inputs.push((register, index));
                    tape.input_count = tape.input_count.max(index + 1);
                }
                Node::Op(op, operands) => {
                    let operands = operands.map(|id| register_of(id) as u32);
                    let part = if graph.varies(id) {
                        &mut tape.body
                    } else {
                        &mut tape.setup
                    };
                    part.push(Instruction {
                        op,
                        target: register as u32,
                        operands,
                    });
                }
            }
        }
        Self(Arc::new(tape))
    }

    pub fn output_count(&self) -> usize {
        self.0.outputs.len()
    }

    pub fn reads_any(&self, inputs: std::ops::Range<usize>) -> bool {
        self.0
            .inputs
            .iter()
            .any(|(_, index)| inputs.contains(index))
    }

    /// The operations in one run.
    pub fn cost(&self) -> usize {
        self.0.body.len()
    }

    /// An evaluator whose parameters are still to be bound.
    pub fn unbound(&self) -> Evaluator {
        let tape = self.0.clone();
        let compiled = tape.native.get().and_then(Option::as_ref);
        Evaluator {
            entry: compiled.map(Native::entry),
            registers: tape.registers.clone(),
            input_count: tape.input_count,
            output_count: tape.outputs.len(),
            unreported_runs: 0,
            tape,
        }
    }

    pub fn evaluator(&self, params: &[f64]) -> Evaluator {
        let mut evaluator = self.unbound();
        evaluator.bind(params);
        evaluator
    }
}

/// Runs the tape until the function proves hot, then machine code. Both give the same bits.
#[derive(Clone)]
pub struct Evaluator {
    tape: Arc<Tape>,
    registers: Vec<f64>,
    entry: Option<Entry>,
    input_count: usize,
    output_count: usize,
    unreported_runs: u32,
}

impl Evaluator {
    pub fn bind(&mut self, params: &[f64]) {
        self.tape.bind(&mut self.registers, params);
    }

    #[inline]
    pub fn eval(&mut self, inputs: &[f64], outputs: &mut [f64]) {
        let inputs = &inputs[..self.input_count];
        let outputs = &mut outputs[..self.output_count];
        match self.entry {
            // SAFETY: the code was compiled from `self.tape`, which keeps it mapped. It reads only
            // that tape's registers and inputs and writes only its outputs, and the three slices
            // have those lengths.
            #[allow(unsafe_code)]
            Some(entry) => unsafe {
                entry(
                    self.registers.as_ptr(),
                    inputs.as_ptr(),
                    outputs.as_mut_ptr(),
                )
            },
            None => self.interpret(inputs, outputs),
        }
    }

    /// For a function with one output.
    pub fn scalar(&mut self, inputs: &[f64]) -> f64 {
        let mut output = [0.0];
        self.eval(inputs, &mut output);
        output[0]
    }

    /// The tape alone, however hot it is.
    pub fn run_tape(&mut self, inputs: &[f64], outputs: &mut [f64]) {
        for &(register, index) in &self.tape.inputs {
            self.registers[register] = inputs[index];
        }
        run(&self.tape.body, &mut self.registers);
        for (output, &register) in outputs.iter_mut().zip(&self.tape.outputs) {
            *output = self.registers[register];
        }
    }

    fn interpret(&mut self, inputs: &[f64], outputs: &mut [f64]) {
        self.run_tape(inputs, outputs);
        self.unreported_runs += 1;
        if self.unreported_runs == RUNS_PER_REPORT {
            self.unreported_runs = 0;
            let runs = self.tape.runs.fetch_add(RUNS_PER_REPORT, Ordering::Relaxed);
            if runs >= RUNS_BEFORE_COMPILING {
                self.compile();
            }
        }
    }

    /// Whether machine code is now in use. Where it cannot be made, the tape goes on serving.
    pub fn compile(&mut self) -> bool {
        let native = self.tape.native.get_or_init(|| Native::compile(&self.tape));
        self.entry = native.as_ref().map(Native::entry);
        self.entry.is_some()
    }
}
