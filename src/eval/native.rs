//! A tape as machine code, by Cranelift.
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
    pub fn compile(tape: &Tape) -> Option<Self> {
        let host = HOST
            .clone()
            .filter(|_| tape.body.len() + tape.outputs.len() <= MOST_INSTRUCTIONS)?;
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
        // SAFETY: the function was declared with three pointers, no result and the host's C calling convention.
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
            // SAFETY: every evaluator that holds the entry also holds the tape that owns `self`, so none is left.
            unsafe { module.free_memory() };
        }
    }
}

struct Writer<'a> {
    builder: FunctionBuilder<'a>,
    helper: SigRef,
    pointer: Type,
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
                .store(MemFlagsData::trusted(), value, outputs, 8 * at as i32);
        }
        self.builder.ins().return_(&[]);
    }

    /// Inputs and bound values are loaded at each use: cheaper than keeping them alive across calls.
    fn read(&mut self, register: usize, sources: &[(Value, usize)]) -> Value {
        let (base, index) = sources[register];
        self.values[register].unwrap_or_else(|| {
            self.builder
                .ins()
                .load(F64, MemFlagsData::trusted(), base, 8 * index as i32)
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
            Op::Less | Op::Equal => {
                let test = if instruction.op == Op::Less {
                    FloatCC::LessThan
                } else {
                    FloatCC::Equal
                };
                let holds = builder.ins().fcmp(test, a, b);
                let (one, zero) = (builder.ins().f64const(1.0), builder.ins().f64const(0.0));
                builder.ins().select(holds, one, zero)
            }
            Op::Select => {
                let zero = builder.ins().f64const(0.0);
                let holds = builder.ins().fcmp(FloatCC::NotEqual, a, zero);
                builder.ins().select(holds, b, c)
            }
            op => {
                let address = builder
                    .ins()
                    .iconst(self.pointer, helper(op) as usize as i64);
                let call = builder.ins().call_indirect(self.helper, address, &[a, b]);
                builder.inst_results(call)[0]
            }
        }
    }
}

/// The tape's own rule for `op`, in a form that machine code can call.
fn helper(op: Op) -> extern "C" fn(f64, f64) -> f64 {
    macro_rules! rule {
        ($op:expr) => {{
            extern "C" fn apply(a: f64, b: f64) -> f64 {
                $op.apply(a, b, 0.0)
            }
            apply
        }};
    }
    macro_rules! rules {
        ($($builtin:ident)*; $($special:ident)*) => {
            match op {
                $(Op::Call(Builtin::$builtin) => rule!(Op::Call(Builtin::$builtin)),)*
                $(Op::Special(Special::$special) => rule!(Op::Special(Special::$special)),)*
                Op::Pow => rule!(Op::Pow),
                Op::Side => rule!(Op::Side),
                Op::Lag(_) => rule!(Op::Lag(0)),
                Op::Neg | Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Less | Op::Equal | Op::Select | Op::Cell => {
                    unreachable!("{op:?} is an instruction")
                }
            }
        };
    }
    rules!(
        Exp Ln Log10 Sqrt Abs Sign Floor Ceil Mod Min Max Step Sin Cos Tan Asin Acos Atan Atan2
        Sinh Cosh Tanh Asinh Acosh Atanh Erf Erfc Lgamma BesselJ BesselY BesselI;
        ExpM1 Ln1p ExpRel Logistic Polygamma
    )
}
