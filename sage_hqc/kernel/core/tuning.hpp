// The constants that steer the searches. None has a bearing on an answer.
//
// Times are nanoseconds of one thread. They are rough figures for an AMD EPYC with AVX-512, tuned
// on the codes of the benchmark, and the same on every CPU, so that all machines walk one tree.
#pragma once

namespace hqc {

// Estimates stop growing here, far short of overflow.
constexpr double kHugeTime = 1e200;

// Threads. A search is cut into about this many tasks, so that the last ones leave no core idle.
constexpr double kTasks = 2048;
// A shorter task is lost in handing it out, and a longer one delays a resumption.
constexpr double kShortestTask = 3e4, kLongestTask = 1e7;
// About twice the time to start a thread.
constexpr double kWorkPerThread = 1e5;
// An elimination looks for Ctrl-C after this many rows.
constexpr int kRowsPerPoll = 32;

// The vector loops: a call, and each 64-bit word that it touches.
constexpr double kPivotCallTime = 7, kScanRowTime = 0.02, kWordTime = 0.035;
inline double pivot_time(double rows, int planes) {
  return kPivotCallTime + kWordTime * rows * planes;
}
inline double scan_time(double rows, int planes) {
  return rows * (kScanRowTime + kWordTime * planes);
}
// A short loop with its branch miss, where the model has nothing finer.
constexpr double kSmallStepTime = 10;

// Sums of rows: a scan's call, and a word written to a table of sums or of a span.
constexpr double kCallTime = 6, kSumWordTime = 0.5, kSpanWordTime = 0.2;
// A table of this many words stays in the second-level cache.
constexpr double kTableWords = 1 << 16;
// Up to this dimension a code is searched at once, without a second estimate.
constexpr int kSmallDimension = 20;

// Brouwer-Zimmermann: starting a form, starting a plan, and shuffling a column for it.
constexpr double kFormTime = 60, kPlanTime = 1e4, kShuffleTime = 100;
// It tries up to this many orders of the columns, within a twentieth of the best plan's time.
constexpr int kMostPlans = 64, kSearchPerPlanning = 20;

// Shortening: its start, one step and each row in it, and a new block row and each entry in it.
constexpr double kShorteningStartTime = 5e4, kStepTime = 40, kStepRowTime = 2;
constexpr double kLayOutTime = 2000, kLayOutEntryTime = 0.7;
// A direct search this short beats anything else, and no walk is quicker than this per choice.
constexpr double kTrivialTime = 150, kLeastChoiceTime = 60;
// Each column shortened away divides the later work by about this.
constexpr double kGainPerColumn = 1.5;
// From the third block row on, uneven checks leave this many more dimensions than even ones.
constexpr double kUnevenDimensions = 1.5;

// Pairs: its start, and the longest check whose table of pairs is worth building.
constexpr double kPairsStartTime = 120, kLongestPairedCheck = 256;

// Clusters, tuned with AVX2 on WiMAX, 10GBASE-T and the bicycle codes: a node, a column that the
// first prices look at, and one that a passed charge looks at.
constexpr double kNodeTime = 60, kPriceTime = 0.7, kChargeTime = 1.6;
// Further rounds of raising prices, and passing a charge on more often, cost more than they prune.
constexpr int kPriceRounds = 3, kMostEffort = 4;
// On checks with more columns than this on average, a passed charge never paid for itself.
constexpr double kWideCheck = 64;
// No more charges are passed once a node has looked at this many columns, a millisecond's worth.
constexpr int kMostNodeWork = 1 << 19;
// More effort is tried on a search this long, and taken unless it seems this much slower.
constexpr double kWorthEffort = 3e5, kTrustInEffort = 1.2;
// Each check that a column opens divides its subtree by about this.
constexpr double kShrinkPerCheck = 1.4;
// The estimate follows this many random paths, within this share of the time that it predicts.
constexpr int kFewestPaths = 16, kMostPaths = 1000;
constexpr double kSamplingShare = 0.01, kLongestSampling = 1e7;
// It is skipped if a few paths put the search this far behind another.
constexpr int kGlances = 4, kFarBehind = 10;
// Tasks should take about this long. Every part of a search walks the tree above all of them.
constexpr double kClusterTaskTime = 2e5, kFewestClusterTasks = 256, kMostClusterTasks = 1e5;

// Decoding from forced bits: an edge in one round, the rounds, and the columns that are eliminated.
constexpr double kEdgeTime = 6;
constexpr int kImpulseRounds = 12, kMostEliminated = 2560;

// Rows that outgrow this many bytes leave the fastest cache, and take this many times as long.
constexpr double kCacheBytes = 32e3, kOutOfCache = 4;
// The random search: a swap of columns, and the steps after which a walk has forgotten its start.
constexpr double kSwapTime = 30, kFewestStepsPerRow = 3, kMostStepsPerRow = 30, kSpareSteps = 4000;

// Design: one slope struck out, the noise on the order of slopes, and the lessons that are kept.
constexpr double kStrikeTime = 2.5, kSlopeNoise = 0.15;
constexpr unsigned kMostForbidden = 512;
// Out of time, a path is finished by taking the best of this many slopes at each step.
constexpr unsigned kFewestSlopes = 4;
// A candidate is screened for this long per column, and then twice for this many times as long.
constexpr double kScreeningTime = 500, kScreeningGrowth = 8;
// Up to this length, information sets find light words sooner than decoding does.
constexpr int kLongestWalked = 600;

// Colour refinement, per edge and per column of one round; counting cycles, per edge.
constexpr double kRefineEdgeTime = 2, kRefineColumnTime = 30, kCycleEdgeTime = 1e4;

}  // namespace hqc
