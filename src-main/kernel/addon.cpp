// Offers the native kernel to JavaScript, as `native-likelihood.ts` declares it. One call does an operation for all the
// segments and bundles in use. This file is compiled for any processor of its kind, since it has to find out which one
// it is on.
#include "bundles.h"
#include "kernel.h"
#include "processor.h"

namespace {

napi_value addSegment(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 11);
  Kernel& kernel = call.kernel;
  Memory memory{call, kernel.arena};
  Segment segment = {};
  const bool isDouble = call.flag();
  segment.partition = call.integer(0, kernel.partitionCount);
  segment.states = call.integer(2, MOST_STATES + 1);
  segment.categories = call.integer(1);
  segment.conditionedSites = call.number();
  segment.tipCount = kernel.tipCount;
  const size_t firstPattern = call.integer(0);
  segment.patterns = call.integer(1);
  const auto weights = call.array<double>(napi_float64_array, firstPattern + segment.patterns);
  const auto codes = call.array<uint8_t>(napi_uint8_array, weights.count * kernel.tipCount);
  const StateSets stateSets(call);
  call.require(kernel.segmentCount < kernel.mostSegments && kernel.bufferCount == 0);
  if (call.isRefused()) return nullptr;

  segment.operations = (isDouble ? doubleOperations : singleOperations)(segment.states, segment.categories);
  segment.followWideClassSteps = wideClassStepsHere(kernel.isWide && !isDouble);
  const Patterns patterns{weights.items + firstPattern, codes.items + firstPattern, weights.count, stateSets.sets};
  if (!segment.operations->prepare(segment, patterns, memory.allocator())) return nullptr;
  segment.offset = kernel.summed.addRegion(segment.regionBytes);
  kernel.segments[kernel.segmentCount++] = segment;
  return nullptr;
}

napi_value adoptProcess(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 4);
  const int index = call.segmentIndex();
  if (call.isRefused()) return nullptr;
  Segment& segment = call.kernel.segments[index];
  const double* numbers = call.process(segment.categories, segment.states);
  const bool isSymmetric = call.flag();
  const double invariant = call.number();
  if (!call.isRefused()) segment.operations->adoptProcess(segment, numbers, isSymmetric, invariant);
  return nullptr;
}

napi_value readCategoryWeights(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 2);
  const int index = call.segmentIndex();
  if (call.isRefused()) return nullptr;
  const Segment& segment = call.kernel.segments[index];
  float* weights = call.array<float>(napi_float32_array, segment.patterns * (segment.categories + 1)).items;
  if (!call.isRefused()) segment.operations->readCategoryWeights(segment, weights);
  return nullptr;
}

napi_value selectSegments(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 3);
  Kernel& kernel = call.kernel;
  const int count = call.integer(0, kernel.segmentCount + 1);
  const int32_t* indices = call.array<int32_t>(napi_int32_array, count).items;
  const bool usesBundles = call.flag();
  call.require(!usesBundles || kernel.drawn.count > 0);
  if (call.isRefused()) return nullptr;
  for (int at = 0; at < count; at++) call.require(indices[at] >= 0 && indices[at] < kernel.segmentCount);
  if (call.isRefused()) return nullptr;
  for (int at = 0; at < count; at++) kernel.selected[at] = &kernel.segments[indices[at]];
  kernel.selectedCount = count;
  kernel.selectedBundleCount = usesBundles ? kernel.bundleCount : 0;
  return nullptr;
}

napi_value reserveBuffers(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 2);
  Kernel& kernel = call.kernel;
  Memory memory{call, kernel.arena};
  const int count = call.integer(0, INT32_MAX / 2);
  if (call.isRefused()) return nullptr;
  const bool hasRoom = kernel.summed.reserve(memory, count) && kernel.drawn.reserve(memory, kernel.firstWritable() + count);
  if (!hasRoom) return nullptr;
  for (int index = 0; index < kernel.segmentCount; index++) kernel.segments[index].buffers = kernel.summed.starts;
  for (int index = 0; index < kernel.bundleCount; index++) kernel.bundles[index].buffers = kernel.drawn.starts;
  kernel.bufferCount = kernel.summed.count;
  return nullptr;
}

napi_value reserveSteps(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 2);
  Kernel& kernel = call.kernel;
  Memory memory{call, kernel.arena};
  const int count = call.integer(0);
  if (call.isRefused()) return nullptr;
  size_t bytes = 0;
  for (int index = 0; index < kernel.segmentCount; index++) {
    if (kernel.segments[index].transitionBytes > bytes) bytes = kernel.segments[index].transitionBytes;
  }
  kernel.transitions = memory.take<char>(3 * bytes * count);
  kernel.mostSteps = kernel.transitions ? count : 0;
  return nullptr;
}

// Does an operation on each segment and each bundle in use.
template <class Operate>
napi_value operateOnAll(KernelCall& call, Operate operate) {
  if (call.isRefused()) return nullptr;
  [[maybe_unused]] FlushToZero flushing;
  for (int at = 0; at < call.kernel.selectedCount; at++) operate(*call.kernel.selected[at]);
  for (int at = 0; at < call.kernel.selectedBundleCount; at++) operate(call.kernel.bundles[at]);
  return nullptr;
}

// Adds up the segments in use, leaving out the correction for variable characters unless the tree is whole.
template <class LogLikelihoodOf>
double sumSegments(const Kernel& kernel, bool isWhole, double* byPartition, LogLikelihoodOf logLikelihoodOf) {
  double total = 0;
  for (int at = 0; at < kernel.selectedCount; at++) {
    const Segment& segment = *kernel.selected[at];
    if (segment.conditionedSites > 0 && !isWhole) continue;
    const double part = logLikelihoodOf(segment);
    if (byPartition) byPartition[segment.partition] += part;
    total += part;
  }
  return total;
}

// The same with the bundles, which count towards no partition.
template <class LogLikelihoodOf>
napi_value sumAll(KernelCall& call, bool isWhole, double* byPartition, LogLikelihoodOf logLikelihoodOf) {
  if (call.isRefused()) return nullptr;
  [[maybe_unused]] FlushToZero flushing;
  double total = sumSegments(call.kernel, isWhole, byPartition, logLikelihoodOf);
  for (int at = 0; at < call.kernel.selectedBundleCount; at++) total += logLikelihoodOf(call.kernel.bundles[at]);
  return call.answer(total);
}

napi_value peel(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 4);
  const int target = call.target(), first = call.source(), second = call.source();
  const double length = call.number();
  return operateOnAll(call, [&](const auto& each) { each.operations->peel(each, target, first, second, length); });
}

// Every buffer of a plan has a slot, but for the tips and `nothing`.
bool hasSoundSlots(const Plan& plan, int tipCount) {
  auto isSound = [&](int buffer, int slot) { return buffer <= tipCount || (slot >= 0 && slot < plan.slotCount); };
  for (int step = 0; step < plan.count; step++) {
    const int32_t* buffers = plan.buffers + 3 * step;
    const StepSlots& slots = plan.slots[step];
    if (!isSound(buffers[0], slots.own) || !isSound(buffers[1], slots.first) || !isSound(buffers[2], slots.second)) return false;
  }
  for (int side = 0; side < 3; side++) {
    if (!isSound(plan.root[side], plan.rootSlots[side])) return false;
  }
  return true;
}

napi_value prune(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 10);
  const Kernel& kernel = call.kernel;
  Plan plan;
  plan.count = call.integer(0, kernel.mostSteps + 1);
  plan.buffers = call.array<int32_t>(napi_int32_array, 3 * plan.count).items;
  plan.lengths = call.array<double>(napi_float64_array, 3 * plan.count).items;
  plan.root = call.array<int32_t>(napi_int32_array, 3).items;
  plan.topology = call.number();
  plan.slotCount = call.integer(0);
  plan.slots = call.array<StepSlots>(napi_int32_array, plan.count * sizeof(StepSlots) / sizeof(int32_t)).items;
  plan.rootSlots = call.array<int32_t>(napi_int32_array, 3).items;
  for (int& spare : plan.spares) spare = call.target();
  plan.transitions = kernel.transitions;
  if (call.isRefused()) return nullptr;
  for (int at = 0; at < 3 * plan.count; at++) {
    call.require(plan.buffers[at] >= (at % 3 ? 0 : kernel.firstWritable()) && plan.buffers[at] < kernel.end());
  }
  for (int side = 0; side < 3; side++) call.require(plan.root[side] >= 0 && plan.root[side] < kernel.end());
  call.require(hasSoundSlots(plan, kernel.tipCount));
  call.require(kernel.selectedBundleCount == 0);
  if (call.isRefused()) return nullptr;
  [[maybe_unused]] FlushToZero flushing;
  const auto pruneSegment = [&](const Segment& segment) { return segment.operations->prune(segment, plan); };
  return call.answer(sumSegments(kernel, true, kernel.byPartition, pruneSegment));
}

napi_value nodeLogLikelihood(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 4);
  const int first = call.source(), second = call.source(), third = call.source();
  const bool isWhole = call.flag();
  return sumAll(call, isWhole, call.kernel.byPartition,
                [&](const auto& each) { return each.operations->nodeLogLikelihood(each, first, second, third); });
}

napi_value loadBranch(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 5);
  const int profile = call.target();
  const int first = call.source(), second = call.source(), third = call.source(), fourth = call.source();
  return operateOnAll(call, [&](const auto& each) { each.operations->loadBranch(each, profile, first, second, third, fourth); });
}

napi_value branchLogLikelihood(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 4);
  const int profile = call.target();
  const double length = call.number();
  const bool isWhole = call.flag();
  Derivatives* derivatives = call.flag() ? call.kernel.derivatives : nullptr;
  *call.kernel.derivatives = {};
  return sumAll(call, isWhole, nullptr,
                [&](const auto& each) { return each.operations->branchLogLikelihood(each, profile, length, derivatives); });
}

void offer(napi_env env, napi_value object, const char* name, napi_callback callback, void* data) {
  napi_value function;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, data, &function);
  napi_set_named_property(env, object, name, function);
}

napi_value createKernel(napi_env env, napi_callback_info info) {
  Call call(env, info, 6);
  Kernel made = {};
  Memory memory{call, made.arena};
  made.isWide = call.flag() && hasWideVectors();
  made.drawn.areBusy = true;
  made.tipCount = call.integer(1);
  made.mostSegments = call.integer(0);
  const auto byPartition = call.array<double>(napi_float64_array);
  made.byPartition = byPartition.items;
  made.partitionCount = byPartition.count;
  made.derivatives = call.array<Derivatives>(napi_float64_array, 2).items;
  if (call.isRefused()) return nullptr;
  Kernel* kernel = memory.take<Kernel>(1);
  made.segments = memory.take<Segment>(made.mostSegments);
  made.selected = memory.take<const Segment*>(made.mostSegments);
  made.bundles = memory.take<Bundle>(made.mostSegments);
  if (!kernel || !made.segments || !made.selected || !made.bundles) return nullptr;
  *kernel = made;

  napi_value object;
  napi_create_object(env, &object);
  offer(env, object, "addSegment", addSegment, kernel);
  offer(env, object, "adoptProcess", adoptProcess, kernel);
  offer(env, object, "readCategoryWeights", readCategoryWeights, kernel);
  offer(env, object, "addBundle", addBundle, kernel);
  offer(env, object, "writeTwinTips", writeTwinTips, kernel);
  offer(env, object, "adoptTwinProcess", adoptTwinProcess, kernel);
  offer(env, object, "assignCategories", assignCategories, kernel);
  offer(env, object, "selectSegments", selectSegments, kernel);
  offer(env, object, "reserveBuffers", reserveBuffers, kernel);
  offer(env, object, "reserveSteps", reserveSteps, kernel);
  offer(env, object, "peel", peel, kernel);
  offer(env, object, "prune", prune, kernel);
  offer(env, object, "nodeLogLikelihood", nodeLogLikelihood, kernel);
  offer(env, object, "loadBranch", loadBranch, kernel);
  offer(env, object, "branchLogLikelihood", branchLogLikelihood, kernel);
  return object;
}

}  // namespace

NAPI_MODULE_INIT() {
  if (!instructionSet()) {
    napi_throw_error(env, nullptr, "This processor lacks AVX2 or FMA.");
    return nullptr;
  }
  napi_value name;
  napi_create_string_utf8(env, instructionSet(), NAPI_AUTO_LENGTH, &name);
  napi_set_named_property(env, exports, "instructions", name);
  offer(env, exports, "createKernel", createKernel, nullptr);
  return exports;
}
