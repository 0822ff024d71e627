// Offers the native kernel to JavaScript, as `native-likelihood.ts` declares it. One call does an operation for all the
// segments in use. This file is compiled for any processor of its kind, since it has to find out which one it is on.
#include "../../src-shared/likelihood/native/segment.h"
#include "buffers.h"
#include "call.h"
#include "drawn-tips.h"
#include "memory.h"
#include "processor.h"

namespace {

struct Kernel {
  Arena arena;
  // Whether segments with drawn categories use AVX-512.
  bool isWide;
  int tipCount;
  DrawnTips drawnTips;
  Segment* segments;
  int segmentCount;
  int mostSegments;
  const Segment** selected;
  int selectedCount;
  // Most sweeps use few of the summed segments' buffers, so those of the drawn ones lie apart from them.
  Buffers summed, drawn;
  int bufferCount;
  // For a whole tree's pruning.
  char* transitions;
  int mostSteps;
  // JavaScript's own arrays.
  double* byPartition;
  int partitionCount;
  Derivatives* derivatives;

  Buffers& buffersOf(const Segment& segment) { return segment.drawn ? drawn : summed; }
  int firstWritable() const { return tipCount + 1; }
  int end() const { return firstWritable() + bufferCount; }
};

struct KernelCall : Call {
  using Call::Call;
  Kernel& kernel = *static_cast<Kernel*>(data);

  int segmentIndex() { return integer(0, kernel.segmentCount); }
  int source() { return integer(0, kernel.end()); }
  int target() { return integer(kernel.firstWritable(), kernel.end()); }
};

napi_value addSegment(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 12);
  Kernel& kernel = call.kernel;
  Memory memory{call, kernel.arena};
  Segment segment = {};
  const bool isDouble = call.flag();
  const bool isDrawn = call.flag();
  segment.partition = call.integer(0, kernel.partitionCount);
  segment.states = call.integer(2, MOST_STATES + 1);
  segment.categories = call.integer(1);
  segment.conditionedSites = call.number();
  segment.tipCount = kernel.tipCount;
  const size_t firstPattern = call.integer(0);
  segment.patterns = call.integer(1);
  const auto weights = call.array<double>(napi_float64_array, firstPattern + segment.patterns);
  const auto codes = call.array<uint8_t>(napi_uint8_array, weights.count * kernel.tipCount);
  const auto givenSets = call.array<uint32_t>(napi_uint32_array);
  call.require(kernel.segmentCount < kernel.mostSegments && kernel.bufferCount == 0);
  call.require(!isDrawn || segment.categories <= MOST_DRAWN_CATEGORIES);
  if (call.isRefused()) return nullptr;

  uint32_t stateSets[UINT8_MAX + 1] = {};
  for (size_t code = 0; code < givenSets.count && code <= UINT8_MAX; code++) stateSets[code] = givenSets.items[code];
  const auto summing = isDouble ? doubleOperations : singleOperations;
  segment.operations = isDrawn ? drawnOperationsHere(segment.states, segment.categories, kernel.isWide)
                               : summing(segment.states, segment.categories);
  if (isDrawn) kernel.drawnTips.place(segment);
  const Patterns patterns{weights.items + firstPattern, codes.items + firstPattern, weights.count, stateSets};
  if (!segment.operations->prepare(segment, patterns, memory.allocator())) return nullptr;
  kernel.buffersOf(segment).addRegion(segment);
  kernel.segments[kernel.segmentCount++] = segment;
  return nullptr;
}

napi_value adoptProcess(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 4);
  const int index = call.segmentIndex();
  if (call.isRefused()) return nullptr;
  Segment& segment = call.kernel.segments[index];
  const int categories = segment.drawn ? segment.drawn->categories : segment.categories;
  const size_t count = 2 * categories + segment.states * (segment.states + 1);
  const double* numbers = call.array<double>(napi_float64_array, count).items;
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
  call.require(!segment.drawn);
  if (!call.isRefused()) segment.operations->readCategoryWeights(segment, weights);
  return nullptr;
}

napi_value assignCategories(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 3);
  const int index = call.segmentIndex();
  if (call.isRefused()) return nullptr;
  Segment& segment = call.kernel.segments[index];
  const uint8_t* categories = call.array<uint8_t>(napi_uint8_array, segment.patterns).items;
  const double* sites = call.array<double>(napi_float64_array, segment.patterns).items;
  call.require(segment.drawn);
  if (!call.isRefused()) segment.operations->assignCategories(segment, categories, sites);
  return nullptr;
}

napi_value selectSegments(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 2);
  Kernel& kernel = call.kernel;
  const int count = call.integer(0, kernel.segmentCount + 1);
  const int32_t* indices = call.array<int32_t>(napi_int32_array, count).items;
  if (call.isRefused()) return nullptr;
  for (int at = 0; at < count; at++) call.require(indices[at] >= 0 && indices[at] < kernel.segmentCount);
  if (call.isRefused()) return nullptr;
  for (int at = 0; at < count; at++) kernel.selected[at] = &kernel.segments[indices[at]];
  kernel.selectedCount = count;
  return nullptr;
}

napi_value reserveBuffers(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 2);
  Kernel& kernel = call.kernel;
  Memory memory{call, kernel.arena};
  const int count = call.integer(0, INT32_MAX / 2);
  if (call.isRefused()) return nullptr;
  if (!kernel.summed.reserve(memory, count) || !kernel.drawn.reserve(memory, count)) return nullptr;
  for (int index = 0; index < kernel.segmentCount; index++) {
    kernel.segments[index].buffers = kernel.buffersOf(kernel.segments[index]).starts;
  }
  kernel.bufferCount = kernel.drawn.count;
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

napi_value peel(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 4);
  const int target = call.target(), first = call.source(), second = call.source();
  const double length = call.number();
  if (call.isRefused()) return nullptr;
  [[maybe_unused]] FlushToZero flushing;
  for (int at = 0; at < call.kernel.selectedCount; at++) {
    const Segment& segment = *call.kernel.selected[at];
    segment.operations->peel(segment, target, first, second, length);
  }
  return nullptr;
}

// Adds up the segments in use, leaving out the correction for variable characters unless the tree is whole.
template <class LogLikelihoodOf>
napi_value sumSegments(KernelCall& call, bool isWhole, double* byPartition, LogLikelihoodOf logLikelihoodOf) {
  if (call.isRefused()) return nullptr;
  [[maybe_unused]] FlushToZero flushing;
  double total = 0;
  for (int at = 0; at < call.kernel.selectedCount; at++) {
    const Segment& segment = *call.kernel.selected[at];
    if (segment.conditionedSites > 0 && !isWhole) continue;
    const double part = logLikelihoodOf(segment);
    if (byPartition) byPartition[segment.partition] += part;
    total += part;
  }
  return call.answer(total);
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
  for (int at = 0; at < kernel.selectedCount; at++) call.require(!kernel.selected[at]->drawn);
  return sumSegments(call, true, kernel.byPartition,
                     [&](const Segment& segment) { return segment.operations->prune(segment, plan); });
}

napi_value nodeLogLikelihood(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 4);
  const int first = call.source(), second = call.source(), third = call.source();
  const bool isWhole = call.flag();
  return sumSegments(call, isWhole, call.kernel.byPartition, [&](const Segment& segment) {
    return segment.operations->nodeLogLikelihood(segment, first, second, third);
  });
}

napi_value loadBranch(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 5);
  const int profile = call.target();
  const int first = call.source(), second = call.source(), third = call.source(), fourth = call.source();
  if (call.isRefused()) return nullptr;
  [[maybe_unused]] FlushToZero flushing;
  for (int at = 0; at < call.kernel.selectedCount; at++) {
    const Segment& segment = *call.kernel.selected[at];
    segment.operations->loadBranch(segment, profile, first, second, third, fourth);
  }
  return nullptr;
}

napi_value branchLogLikelihood(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 4);
  const int profile = call.target();
  const double length = call.number();
  const bool isWhole = call.flag();
  Derivatives* derivatives = call.flag() ? call.kernel.derivatives : nullptr;
  *call.kernel.derivatives = {};
  return sumSegments(call, isWhole, nullptr, [&](const Segment& segment) {
    return segment.operations->branchLogLikelihood(segment, profile, length, derivatives);
  });
}

void offer(napi_env env, napi_value object, const char* name, napi_callback callback, void* data) {
  napi_value function;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, data, &function);
  napi_set_named_property(env, object, name, function);
}

napi_value createKernel(napi_env env, napi_callback_info info) {
  Call call(env, info, 7);
  Kernel made = {};
  Memory memory{call, made.arena};
  made.isWide = call.flag() && hasWideVectors();
  made.drawn.areBusy = true;
  made.tipCount = call.integer(1);
  made.mostSegments = call.integer(0);
  const int drawnCells = call.integer(0);
  const auto byPartition = call.array<double>(napi_float64_array);
  made.byPartition = byPartition.items;
  made.partitionCount = byPartition.count;
  made.derivatives = call.array<Derivatives>(napi_float64_array, 2).items;
  if (call.isRefused()) return nullptr;
  Kernel* kernel = memory.take<Kernel>(1);
  made.segments = memory.take<Segment>(made.mostSegments);
  made.selected = memory.take<const Segment*>(made.mostSegments);
  if (!kernel || !made.segments || !made.selected) return nullptr;
  if (!made.drawnTips.reserve(memory, made.tipCount, made.mostSegments, drawnCells)) return nullptr;
  *kernel = made;

  napi_value object;
  napi_create_object(env, &object);
  offer(env, object, "addSegment", addSegment, kernel);
  offer(env, object, "adoptProcess", adoptProcess, kernel);
  offer(env, object, "readCategoryWeights", readCategoryWeights, kernel);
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
