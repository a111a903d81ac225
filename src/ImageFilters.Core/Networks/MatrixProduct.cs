using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ImageFilters;

/// <summary>Rows of floats, each so many floats after the one before.</summary>
internal readonly unsafe struct Strided(float* first, nint step)
{
    public readonly float* First = first;
    public readonly nint Step = step;
}

/// <summary>
/// results[row] = starts[row] + biases + inputs[row] * weights: the loop in which the networks spend their time. Six rows of sums stay in
/// registers, so each weight that is loaded serves six times: two vectors a row with AVX2's 16 registers, and up to four with 32. The sums
/// are plain variables, since the compiler keeps a struct of them in memory.
/// </summary>
internal static unsafe class MatrixProduct
{
    /// <summary>The number of rows is rounded up to a multiple of this, so the buffers need that much room.</summary>
    public const int RowsAtOnce = 6;

    /// <summary>
    /// The vectors of a row that are summed at once. As a type it is known to the compiler, which drops the code for the others.
    /// </summary>
    private interface IWidth
    {
        static abstract int Vectors { get; }
    }

    /// <summary>Null starts and biases are zeros.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Multiply<V>(in Strided inputs, int rows, Matrix weights, float* biases, in Strided starts, in Strided results)
        where V : unmanaged, ILanes<V> => MultiplyEach<V>(inputs, rows, weights, biases, starts, results, parts: 1, plane: 0);

    /// <summary>
    /// One product for each of so many equal parts of the weights. Its inputs and results lie a plane after those of the last.
    /// </summary>
    [MethodImpl(HotLoop)]
    public static void MultiplyEach<V>(
        in Strided inputs, int rows, Matrix weights, float* biases, in Strided starts, in Strided results, int parts, nint plane)
        where V : unmanaged, ILanes<V>
    {
        bool has32Registers = Avx512F.IsSupported || AdvSimd.Arm64.IsSupported;
        var work = new Work { Inputs = inputs, Rows = rows, Biases = biases, Starts = starts, Results = results };
        work.Weights = weights.First;
        work.IsPlain = biases is null && starts.First is null;
        (work.Depth, work.Outputs) = (weights.Inputs / parts, weights.Outputs);
        for (int part = 0; part < parts; part++)
        {
            for (work.Column = 0; work.Column < work.Outputs;)
            {
                work.Column += ((int)(work.Outputs - work.Column) / V.Count) switch
                {
                    3 or 6 when has32Registers => Columns<V, Three>(&work),
                    >= 4 when has32Registers => Columns<V, Four>(&work),
                    >= 2 => Columns<V, Two>(&work),
                    _ => Columns<V, One>(&work),
                };
            }

            work.Inputs = new(work.Inputs.First + plane, work.Inputs.Step);
            work.Results = new(work.Results.First + plane, work.Results.Step);
            work.Weights += work.Depth * work.Outputs;
        }
    }

    /// <summary>
    /// Computes some columns of all rows, and returns how many. Its arguments stay in memory, to leave the registers to the inner loop.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static int Columns<V, W>(Work* work)
        where V : unmanaged, ILanes<V>
        where W : struct, IWidth
    {
        for (nint row = 0, line = 0; row < work->Rows;
            row += RowsAtOnce, line = line + Lanes.MaxCount < W.Vectors * V.Count ? line + Lanes.MaxCount : 0)
        {
            V a1 = 0f, b1 = 0f, c1 = 0f, d1 = 0f, e1 = 0f, f1 = 0f, a2 = 0f, b2 = 0f, c2 = 0f, d2 = 0f, e2 = 0f, f2 = 0f;
            V a3 = 0f, b3 = 0f, c3 = 0f, d3 = 0f, e3 = 0f, f3 = 0f, a4 = 0f, b4 = 0f, c4 = 0f, d4 = 0f, e4 = 0f, f4 = 0f;
            nint step = work->Inputs.Step * sizeof(float), weightStep = work->Outputs * sizeof(float);
            byte* input = (byte*)work->Inputs.First + row * step, weight = (byte*)(work->Weights + work->Column);

            // The weights are too many for the cache, so those of the next part are fetched meanwhile, a cache line for each input.
            (nint ahead, nint three, nint five) = (work->Depth * weightStep + line * sizeof(float), 3 * step, 5 * step);
            for (byte* end = input + work->Depth * sizeof(float); input < end; input += sizeof(float), weight += weightStep)
            {
                if (W.Vectors > 1 && Sse.IsSupported)
                {
                    Sse.Prefetch1(weight + ahead);
                }

                V w1 = V.Load((float*)weight), w2 = W.Vectors > 1 ? V.Load((float*)weight + V.Count) : default;
                V w3 = W.Vectors > 2 ? V.Load((float*)weight + 2 * V.Count) : default;
                V w4 = W.Vectors > 3 ? V.Load((float*)weight + 3 * V.Count) : default;
                AddProducts<V, W>(*(float*)input, w1, w2, w3, w4, ref a1, ref a2, ref a3, ref a4);
                AddProducts<V, W>(*(float*)(input + step), w1, w2, w3, w4, ref b1, ref b2, ref b3, ref b4);
                AddProducts<V, W>(*(float*)(input + 2 * step), w1, w2, w3, w4, ref c1, ref c2, ref c3, ref c4);
                AddProducts<V, W>(*(float*)(input + three), w1, w2, w3, w4, ref d1, ref d2, ref d3, ref d4);
                AddProducts<V, W>(*(float*)(input + 4 * step), w1, w2, w3, w4, ref e1, ref e2, ref e3, ref e4);
                AddProducts<V, W>(*(float*)(input + five), w1, w2, w3, w4, ref f1, ref f2, ref f3, ref f4);
            }

            if (work->IsPlain)
            {
                nint next = work->Results.Step;
                float* result = work->Results.First + row * next + work->Column;
                StoreRow<V, W>(result, a1, a2, a3, a4);
                StoreRow<V, W>(result += next, b1, b2, b3, b4);
                StoreRow<V, W>(result += next, c1, c2, c3, c4);
                StoreRow<V, W>(result += next, d1, d2, d3, d4);
                StoreRow<V, W>(result += next, e1, e2, e3, e4);
                StoreRow<V, W>(result + next, f1, f2, f3, f4);
                continue;
            }

            StoreColumn(work, row, 0, a1, b1, c1, d1, e1, f1);
            if (W.Vectors > 1)
            {
                StoreColumn(work, row, V.Count, a2, b2, c2, d2, e2, f2);
            }

            if (W.Vectors > 2)
            {
                StoreColumn(work, row, 2 * V.Count, a3, b3, c3, d3, e3, f3);
            }

            if (W.Vectors > 3)
            {
                StoreColumn(work, row, 3 * V.Count, a4, b4, c4, d4, e4, f4);
            }
        }

        return W.Vectors * V.Count;
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddProducts<V, W>(V input, V w1, V w2, V w3, V w4, ref V first, ref V second, ref V third, ref V fourth)
        where V : unmanaged, ILanes<V>
        where W : struct, IWidth
    {
        V.AddProduct(ref first, input, w1);
        if (W.Vectors > 1)
        {
            V.AddProduct(ref second, input, w2);
        }

        if (W.Vectors > 2)
        {
            V.AddProduct(ref third, input, w3);
        }

        if (W.Vectors > 3)
        {
            V.AddProduct(ref fourth, input, w4);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreRow<V, W>(float* result, V first, V second, V third, V fourth)
        where V : unmanaged, ILanes<V>
        where W : struct, IWidth
    {
        first.Store(result);
        if (W.Vectors > 1)
        {
            second.Store(result + V.Count);
        }

        if (W.Vectors > 2)
        {
            third.Store(result + 2 * V.Count);
        }

        if (W.Vectors > 3)
        {
            fourth.Store(result + 3 * V.Count);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreColumn<V>(Work* work, nint row, nint column, V a, V b, V c, V d, V e, V f)
        where V : unmanaged, ILanes<V>
    {
        if (work->Biases is not null)
        {
            V bias = V.Load(work->Biases + work->Column + column);
            (a, b, c, d, e, f) = (a + bias, b + bias, c + bias, d + bias, e + bias, f + bias);
        }

        if (work->Starts.First is not null)
        {
            nint startStep = work->Starts.Step;
            float* start = work->Starts.First + row * startStep + work->Column + column;
            a += V.Load(start);
            b += V.Load(start += startStep);
            c += V.Load(start += startStep);
            d += V.Load(start += startStep);
            e += V.Load(start += startStep);
            f += V.Load(start + startStep);
        }

        nint step = work->Results.Step;
        float* result = work->Results.First + row * step + work->Column + column;
        a.Store(result);
        b.Store(result += step);
        c.Store(result += step);
        d.Store(result += step);
        e.Store(result += step);
        f.Store(result + step);
    }

    private struct Work
    {
        public Strided Inputs, Starts, Results;
        public float* Weights, Biases;
        public nint Rows, Depth, Outputs, Column;

        /// <summary>There are neither starts nor biases.</summary>
        public bool IsPlain;
    }

    private readonly struct One : IWidth
    {
        public static int Vectors => 1;
    }

    private readonly struct Two : IWidth
    {
        public static int Vectors => 2;
    }

    private readonly struct Three : IWidth
    {
        public static int Vectors => 3;
    }

    private readonly struct Four : IWidth
    {
        public static int Vectors => 4;
    }
}
