using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ImageFilters;

/// <summary>
/// <see cref="MatrixProduct"/> for AVX2, which multiplies twice as many 16-bit integers at once as floats. Inputs and results are
/// floats. Each block of rows is rounded in a unit of its own, so nothing needs calibrating and nothing is ever clipped.
/// </summary>
internal static unsafe class IntegerProduct
{
    /// <summary>The rows that share a unit.</summary>
    private const int Block = 6 * MatrixProduct.RowsAtOnce;

    private const int Lane = 8;

    [MethodImpl(HotLoop)]
    [SkipLocalsInit]
    public static void MultiplyEach(
        in Strided inputs, int rows, IntegerMatrix weights, float* biases, in Strided starts, in Strided results, int parts, nint plane)
    {
        byte* room = stackalloc byte[Block * weights.Depth * sizeof(short) + Prefetch.CacheLine];
        var work = new Work { Rounded = (short*)(((nint)room + Prefetch.CacheLine - 1) & -Prefetch.CacheLine), Biases = biases };
        (work.Depth, work.Outputs, work.StartStep, work.ResultStep) = (weights.Depth, weights.Outputs, starts.Step, results.Step);
        for (int row = 0; row < rows; row += Block)
        {
            work.Rows = Math.Min(Block, rows - row);
            work.Weights = weights.First;
            work.Starts = starts.First is null ? null : starts.First + row * starts.Step;
            work.Results = results.First + row * results.Step;
            float* input = inputs.First + row * inputs.Step;
            float unit = UnitOf(input, inputs.Step, work.Rows, work.Depth);
            for (int part = 1; part <= parts; part++, work.Results += plane)
            {
                work.Unit = unit;
                Round(input, inputs.Step, &work);

                // The next unit is a long chain of latencies, which the products hide.
                unit = part < parts ? UnitOf(input += plane, inputs.Step, work.Rows, work.Depth) : 0;
                Multiply(&work);
            }
        }
    }

    /// <summary>No row is longer than the sum, over the lanes, of each lane's greatest share of any row.</summary>
    [MethodImpl(AggressiveInlining)]
    private static float UnitOf(float* row, nint step, nint rows, nint depth)
    {
        Vector256<float> most = Vector256.Create(1e-20f);
        for (float* last = row + rows * step; row < last; row += step)
        {
            Vector256<float> squares = default;
            for (float* at = row, end = row + depth; at < end; at += 2 * Lane)
            {
                Vector256<float> first = Vector256.Load(at), second = Vector256.Load(at + Lane);
                squares = Fma.MultiplyAdd(second, second, Fma.MultiplyAdd(first, first, squares));
            }

            most = Avx.Max(most, squares);
        }

        return MathF.Sqrt(Vector256.Sum(most)) * (1 / IntegerMatrix.InputLength);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Round(float* row, nint step, Work* work)
    {
        Vector256<float> scale = Vector256.Create(1 / work->Unit);
        short* rounded = work->Rounded;
        nint depth = work->Depth;
        for (float* last = row + work->Rows * step; row < last; row += step)
        {
            for (float* at = row, end = row + depth; at < end; at += 2 * Lane, rounded += 2 * Lane)
            {
                Vector256<int> first = Avx.ConvertToVector256Int32(Vector256.Load(at) * scale);
                Avx2.PackSignedSaturate(first, Avx.ConvertToVector256Int32(Vector256.Load(at + Lane) * scale)).Store(rounded);
            }
        }
    }

    /// <summary>One part, after which the weights stand at the next. Its arguments stay in memory, to leave the registers free.</summary>
    [MethodImpl(HotLoop)]
    private static void Multiply(Work* work)
    {
        for (work->Column = 0; work->Column < work->Outputs; work->Column += IntegerMatrix.Panel)
        {
            work->LeftUnits = Vector256.Load(work->Weights) * work->Unit;
            work->RightUnits = Vector256.Load(work->Weights + Lane) * work->Unit;
            work->Weights += IntegerMatrix.Panel;
            nint step = work->Depth * sizeof(short), three = 3 * step, five = 5 * step, ahead = work->Outputs * (step + sizeof(float));
            for (nint row = 0; row < work->Rows; row += MatrixProduct.RowsAtOnce)
            {
                Vector256<int> a1 = default, b1 = default, c1 = default, d1 = default, e1 = default, f1 = default;
                Vector256<int> a2 = default, b2 = default, c2 = default, d2 = default, e2 = default, f2 = default;
                byte* input = (byte*)work->Rounded + row * step, weight = (byte*)work->Weights;
                for (byte* end = input + step; input < end; input += sizeof(int), weight += IntegerMatrix.Panel * sizeof(int))
                {
                    Sse.Prefetch1(weight + ahead);
                    Vector256<short> left = Vector256.Load((short*)weight), right = Vector256.Load((short*)weight + 2 * Lane);
                    Vector256<short> pair = Pair(input);
                    a1 = Added(a1, pair, left);
                    a2 = Added(a2, pair, right);
                    pair = Pair(input + step);
                    b1 = Added(b1, pair, left);
                    b2 = Added(b2, pair, right);
                    pair = Pair(input + 2 * step);
                    c1 = Added(c1, pair, left);
                    c2 = Added(c2, pair, right);
                    pair = Pair(input + three);
                    d1 = Added(d1, pair, left);
                    d2 = Added(d2, pair, right);
                    pair = Pair(input + 4 * step);
                    e1 = Added(e1, pair, left);
                    e2 = Added(e2, pair, right);
                    pair = Pair(input + five);
                    f1 = Added(f1, pair, left);
                    f2 = Added(f2, pair, right);
                }

                nint next = work->ResultStep;
                float* result = work->Results + row * next + work->Column;
                if (work->Biases is null && work->Starts is null)
                {
                    Vector256<float> left = work->LeftUnits, right = work->RightUnits;
                    Store(result, a1, a2, left, right);
                    Store(result += next, b1, b2, left, right);
                    Store(result += next, c1, c2, left, right);
                    Store(result += next, d1, d2, left, right);
                    Store(result += next, e1, e2, left, right);
                    Store(result + next, f1, f2, left, right);
                    continue;
                }

                StoreColumn(work, row, work->Column, work->LeftUnits, a1, b1, c1, d1, e1, f1);
                StoreColumn(work, row, work->Column + Lane, work->RightUnits, a2, b2, c2, d2, e2, f2);
            }

            work->Weights += IntegerMatrix.Panel * work->Depth / 2;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<short> Pair(byte* inputs) => Avx2.BroadcastScalarToVector256((int*)inputs).AsInt16();

    /// <summary>Both ways give the same sum.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector256<int> Added(Vector256<int> sum, Vector256<short> inputs, Vector256<short> weights) =>
        AvxVnni.IsSupported ? AvxVnni.MultiplyWideningAndAdd(sum, inputs, weights) : sum + Avx2.MultiplyAddAdjacent(inputs, weights);

    [MethodImpl(AggressiveInlining)]
    private static void Store(float* result, Vector256<int> first, Vector256<int> second, Vector256<float> left, Vector256<float> right)
    {
        (Vector256.ConvertToSingle(first) * left).Store(result);
        (Vector256.ConvertToSingle(second) * right).Store(result + Lane);
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreColumn(
        Work* work, nint row, nint column, Vector256<float> units,
        Vector256<int> a, Vector256<int> b, Vector256<int> c, Vector256<int> d, Vector256<int> e, Vector256<int> f)
    {
        Vector256<float> bias = work->Biases is null ? default : Vector256.Load(work->Biases + column);
        (nint step, nint startStep) = (work->ResultStep, work->StartStep);
        float* result = work->Results + row * step + column;
        if (work->Starts is null)
        {
            Scaled(a, units, bias).Store(result);
            Scaled(b, units, bias).Store(result += step);
            Scaled(c, units, bias).Store(result += step);
            Scaled(d, units, bias).Store(result += step);
            Scaled(e, units, bias).Store(result += step);
            Scaled(f, units, bias).Store(result + step);
            return;
        }

        float* start = work->Starts + row * startStep + column;
        (Scaled(a, units, bias) + Vector256.Load(start)).Store(result);
        (Scaled(b, units, bias) + Vector256.Load(start += startStep)).Store(result += step);
        (Scaled(c, units, bias) + Vector256.Load(start += startStep)).Store(result += step);
        (Scaled(d, units, bias) + Vector256.Load(start += startStep)).Store(result += step);
        (Scaled(e, units, bias) + Vector256.Load(start += startStep)).Store(result += step);
        (Scaled(f, units, bias) + Vector256.Load(start + startStep)).Store(result + step);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> Scaled(Vector256<int> sums, Vector256<float> units, Vector256<float> bias) =>
        Fma.MultiplyAdd(Vector256.ConvertToSingle(sums), units, bias);

    private struct Work
    {
        public Vector256<float> LeftUnits, RightUnits;
        public short* Rounded;
        public float* Weights, Biases, Starts, Results;
        public nint Rows, Depth, Outputs, Column, StartStep, ResultStep;

        /// <summary>That of the rounded inputs.</summary>
        public float Unit;
    }
}
