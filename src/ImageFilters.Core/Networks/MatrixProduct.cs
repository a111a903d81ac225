namespace ImageFilters;

/// <summary>Rows of floats, each so many floats after the one before. With a step of 0 it is one row, repeated.</summary>
internal readonly unsafe struct Strided(float* first, nint step)
{
    public readonly float* First = first;
    public readonly nint Step = step;
}

/// <summary>
/// results[row] = starts[row] + inputs[row] * weights: the loop in which the networks spend their time.
/// Six rows by two vectors of sums stay in registers, of which AVX2 has sixteen, and each weight that is loaded serves all six rows.
/// The sums are plain variables, since the compiler keeps a struct of them in memory.
/// </summary>
internal static unsafe class MatrixProduct
{
    /// <summary>The number of rows is rounded up to a multiple of this, so the buffers need that much room.</summary>
    public const int RowsAtOnce = 6;

    /// <summary>Null starts are zeros.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Multiply<V>(Strided inputs, int rows, Matrix weights, Strided starts, Strided results)
        where V : unmanaged, ILanes<V>
    {
        int column = 0;
        for (; column + 2 * V.Count <= weights.Outputs; column += 2 * V.Count)
        {
            TwoVectors<V>(inputs, rows, weights, starts, results, column);
        }

        if (column < weights.Outputs)
        {
            OneVector<V>(inputs, rows, weights, starts, results, column);
        }
    }

    [MethodImpl(HotLoop)]
    private static void TwoVectors<V>(in Strided inputs, int rows, Matrix weights, in Strided starts, in Strided results, nint column)
        where V : unmanaged, ILanes<V>
    {
        float* firstWeight = weights.First + column;
        nint step = inputs.Step, weightStep = weights.Outputs, depth = weights.Inputs;
        for (nint row = 0; row < rows; row += RowsAtOnce)
        {
            V a = 0f, b = 0f, c = 0f, d = 0f, e = 0f, f = 0f, a2 = 0f, b2 = 0f, c2 = 0f, d2 = 0f, e2 = 0f, f2 = 0f;
            if (starts.First is not null)
            {
                LoadColumn(starts, row, column, out a, out b, out c, out d, out e, out f);
                LoadColumn(starts, row, column + V.Count, out a2, out b2, out c2, out d2, out e2, out f2);
            }

            float* upper = inputs.First + row * step, lower = upper + 3 * step, weight = firstWeight;
            for (float* end = upper + depth; upper < end; upper++, lower++, weight += weightStep)
            {
                V left = V.Load(weight), right = V.Load(weight + V.Count), x = *upper;
                (a, a2, x) = (V.MultiplyAdd(x, left, a), V.MultiplyAdd(x, right, a2), upper[step]);
                (b, b2, x) = (V.MultiplyAdd(x, left, b), V.MultiplyAdd(x, right, b2), upper[2 * step]);
                (c, c2, x) = (V.MultiplyAdd(x, left, c), V.MultiplyAdd(x, right, c2), *lower);
                (d, d2, x) = (V.MultiplyAdd(x, left, d), V.MultiplyAdd(x, right, d2), lower[step]);
                (e, e2, x) = (V.MultiplyAdd(x, left, e), V.MultiplyAdd(x, right, e2), lower[2 * step]);
                (f, f2) = (V.MultiplyAdd(x, left, f), V.MultiplyAdd(x, right, f2));
            }

            StoreColumn(results, row, column, a, b, c, d, e, f);
            StoreColumn(results, row, column + V.Count, a2, b2, c2, d2, e2, f2);
        }
    }

    [MethodImpl(HotLoop)]
    private static void OneVector<V>(in Strided inputs, int rows, Matrix weights, in Strided starts, in Strided results, nint column)
        where V : unmanaged, ILanes<V>
    {
        float* firstWeight = weights.First + column;
        nint step = inputs.Step, weightStep = weights.Outputs, depth = weights.Inputs;
        for (nint row = 0; row < rows; row += RowsAtOnce)
        {
            V a = 0f, b = 0f, c = 0f, d = 0f, e = 0f, f = 0f;
            if (starts.First is not null)
            {
                LoadColumn(starts, row, column, out a, out b, out c, out d, out e, out f);
            }

            float* upper = inputs.First + row * step, lower = upper + 3 * step, weight = firstWeight;
            for (float* end = upper + depth; upper < end; upper++, lower++, weight += weightStep)
            {
                V factor = V.Load(weight);
                (a, b, c) = (V.MultiplyAdd(*upper, factor, a), V.MultiplyAdd(upper[step], factor, b), V.MultiplyAdd(upper[2 * step], factor, c));
                (d, e, f) = (V.MultiplyAdd(*lower, factor, d), V.MultiplyAdd(lower[step], factor, e), V.MultiplyAdd(lower[2 * step], factor, f));
            }

            StoreColumn(results, row, column, a, b, c, d, e, f);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void LoadColumn<V>(in Strided rows, nint row, nint column, out V a, out V b, out V c, out V d, out V e, out V f)
        where V : unmanaged, ILanes<V>
    {
        nint step = rows.Step;
        float* upper = rows.First + row * step + column, lower = upper + 3 * step;
        (a, b, c) = (V.Load(upper), V.Load(upper + step), V.Load(upper + 2 * step));
        (d, e, f) = (V.Load(lower), V.Load(lower + step), V.Load(lower + 2 * step));
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreColumn<V>(in Strided rows, nint row, nint column, V a, V b, V c, V d, V e, V f)
        where V : unmanaged, ILanes<V>
    {
        nint step = rows.Step;
        float* result = rows.First + row * step + column;
        a.Store(result);
        b.Store(result += step);
        c.Store(result += step);
        d.Store(result += step);
        e.Store(result += step);
        f.Store(result + step);
    }
}
