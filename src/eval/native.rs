//! A tape as machine code, by Cranelift.
//!
//! Arithmetic becomes instructions. Any other operation calls the tape's own code for it, so both
//! give the same bits.
#![allow(unsafe_code)]

use std::sync::{LazyLock, Mutex};

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, SigRef, Type, Value, types::F64};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::tape::{Instruction, Tape};
use super::{Op, Special};
use crate::language::Builtin;

/// Beyond this, compiling would be a pause that users notice.
const MOST_INSTRUCTIONS: usize = 20_000;

/// Takes the bound registers, the inputs and the outputs.
pub type Entry = unsafe extern "C" fn(*const f64, *const f64, *mut f64);

/// An operation that machine code calls.
type Helper = extern "C" fn(f64, f64) -> f64;

/// The offset in bytes of an item in a slice of numbers.
fn offset(index: usize) -> i32 {
    (index * size_of::<f64>()) as i32
}

static HOST: LazyLock<Option<OwnedTargetIsa>> = LazyLock::new(|| {
    let mut flags = settings::builder();
    flags.set("is_pic", "false").ok()?;
    flags.set("use_colocated_libcalls", "false").ok()?;
    flags.set("enable_verifier", "false").ok()?;
    cranelift_native::builder()
        .ok()?
        .finish(settings::Flags::new(flags))
        .ok()
});

pub struct Native {
    entry: Entry,
    /// In a mutex only because a module is not `Sync`; nothing touches it until it is freed.
    module: Mutex<Option<JITModule>>,
}

impl Native {
    /// `None` if the tape is too long or the host cannot run generated code. Either way the tape
    /// goes on serving, so nobody needs the reason.
    pub fn compile(tape: &Tape) -> Option<Self> {
        if tape.body.len() + tape.outputs.len() > MOST_INSTRUCTIONS {
            return None;
        }
        let host = HOST.clone()?;
        let mut module = JITModule::new(JITBuilder::with_isa(host, default_libcall_names()));
        let mut context = module.make_context();
        let pointer = module.target_config().pointer_type();
        context
            .func
            .signature
            .params
            .extend([AbiParam::new(pointer); 3]);
        let id = module
            .declare_anonymous_function(&context.func.signature)
            .ok()?;

        let mut helper = module.make_signature();
        helper.params.extend([AbiParam::new(F64); 2]);
        helper.returns.push(AbiParam::new(F64));

        let mut scratch = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        let helper = builder.import_signature(helper);
        let mut writer = Writer {
            builder,
            helper,
            pointer,
            values: vec![None; tape.registers.len()],
        };
        writer.write(tape);
        writer.builder.finalize(module.target_config());

        module.define_function(id, &mut context).ok()?;
        module.finalize_definitions().ok()?;
        // SAFETY: the function was declared with three pointers, no result and the host's C calling
        // convention.
        let entry =
            unsafe { std::mem::transmute::<*const u8, Entry>(module.get_finalized_function(id)) };
        Some(Self {
            entry,
            module: Mutex::new(Some(module)),
        })
    }

    pub fn entry(&self) -> Entry {
        self.entry
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        if let Some(module) = self.module.get_mut().ok().and_then(Option::take) {
            // SAFETY: every evaluator that holds the entry also holds the tape that owns `self`, so
            // none is left.
            unsafe { module.free_memory() };
        }
    }
}

/// The tape's own rule for an operation, as a [`Helper`].
macro_rules! helper {
    ($op:expr) => {{
        extern "C" fn apply(a: f64, b: f64) -> f64 {
            $op.apply(a, b, 0.0)
        }
        apply
    }};
}

struct Writer<'a> {
    builder: FunctionBuilder<'a>,
    /// The signature of a [`Helper`].
    helper: SigRef,
    pointer: Type,
    /// For each register, its value once an instruction has computed it.
    values: Vec<Option<Value>>,
}

impl Writer<'_> {
    fn write(&mut self, tape: &Tape) {
        let block = self.builder.create_block();
        self.builder.append_block_params_for_function_params(block);
        self.builder.switch_to_block(block);
        self.builder.seal_block(block);

        let [registers, inputs, outputs] = [0, 1, 2].map(|at| self.builder.block_params(block)[at]);
        let mut sources: Vec<(Value, usize)> = (0..self.values.len())
            .map(|register| (registers, register))
            .collect();
        for &(register, index) in &tape.inputs {
            sources[register] = (inputs, index);
        }

        for instruction in &tape.body {
            self.values[instruction.target as usize] =
                Some(self.instruction(instruction, &sources));
        }
        for (at, &register) in tape.outputs.iter().enumerate() {
            let value = self.read(register, &sources);
            self.builder
                .ins()
                .store(MemFlagsData::trusted(), value, outputs, offset(at));
        }
        self.builder.ins().return_(&[]);
    }

    /// Inputs and bound values are loaded at each use: cheaper than keeping them alive across
    /// calls.
    fn read(&mut self, register: usize, sources: &[(Value, usize)]) -> Value {
        let (base, index) = sources[register];
        self.values[register].unwrap_or_else(|| {
            self.builder
                .ins()
                .load(F64, MemFlagsData::trusted(), base, offset(index))
        })
    }

    fn instruction(&mut self, instruction: &Instruction, sources: &[(Value, usize)]) -> Value {
        let [a, b, c] = instruction
            .operands
            .map(|register| self.read(register as usize, sources));
        let builder = &mut self.builder;
        match instruction.op {
            Op::Neg => builder.ins().fneg(a),
            Op::Add => builder.ins().fadd(a, b),
            Op::Sub => builder.ins().fsub(a, b),
            Op::Mul => builder.ins().fmul(a, b),
            Op::Div => builder.ins().fdiv(a, b),
            Op::Call(Builtin::Sqrt) => builder.ins().sqrt(a),
            Op::Call(Builtin::Abs) => builder.ins().fabs(a),
            Op::Cell => builder.ins().floor(a),
            Op::Less => self.compare(FloatCC::LessThan, a, b),
            Op::Equal => self.compare(FloatCC::Equal, a, b),
            Op::Select => {
                let zero = builder.ins().f64const(0.0);
                let holds = builder.ins().fcmp(FloatCC::NotEqual, a, zero);
                builder.ins().select(holds, b, c)
            }
            Op::Call(builtin) => self.call(builtin.as_c_function(), a, b),
            Op::Special(special) => self.call(special_helper(special), a, b),
            Op::Pow => self.call(helper!(Op::Pow), a, b),
            Op::Side => self.call(helper!(Op::Side), a, b),
            // As on the tape, a lag that no solver has replaced has no value.
            Op::Lag(_) => builder.ins().f64const(f64::NAN),
        }
    }

    /// 1 if the test holds, and else 0.
    fn compare(&mut self, test: FloatCC, a: Value, b: Value) -> Value {
        let holds = self.builder.ins().fcmp(test, a, b);
        let one = self.builder.ins().f64const(1.0);
        let zero = self.builder.ins().f64const(0.0);
        self.builder.ins().select(holds, one, zero)
    }

    fn call(&mut self, helper: Helper, a: Value, b: Value) -> Value {
        let builder = &mut self.builder;
        let address = builder.ins().iconst(self.pointer, helper as usize as i64);
        let call = builder.ins().call_indirect(self.helper, address, &[a, b]);
        builder.inst_results(call)[0]
    }
}

fn special_helper(special: Special) -> Helper {
    match special {
        Special::ExpM1 => helper!(Op::Special(Special::ExpM1)),
        Special::Ln1p => helper!(Op::Special(Special::Ln1p)),
        Special::ExpRel => helper!(Op::Special(Special::ExpRel)),
        Special::Logistic => helper!(Op::Special(Special::Logistic)),
        Special::Polygamma => helper!(Op::Special(Special::Polygamma)),
    }
}
