namespace ImageFilters;

/// <summary>
/// Shrinks the DCT of overlapping 8x8 blocks: by a hard threshold, and then again by Wiener's gain from that first result.
/// A block counts in inverse proportion to the noise that it lets through. Blocks start at every column, a lane each,
/// so the column transforms of a row of blocks are done once for all of them.
/// </summary>
/// <param name="noise">The noise of the full-size picture.</param>
/// <param name="scale">How often the picture has been halved.</param>
/// <param name="rowStep">The distance between rows of blocks: 1, 2 or 4.</param>
internal sealed unsafe class DctDenoiser(NoiseModel noise, int scale, int rowStep) : IPlaneDenoiser
{
    private const int Overlap = Dct.Size - 1;
    private const float Threshold = 2.6f;

    private readonly float[][] variances = noise.Variances(scale);

    public int Reach => 2 * Overlap;

    public Planes Denoise<V>(in Tile tile, Planes noisy, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes result = tile.NewPlanes(noisy.Count);
        float* gains = noise.BlockGains<V>(tile, noisy.First), estimate = tile.NewPlane();
        for (int channel = 0; channel < noisy.Count; channel++)
        {
            Pass<V>(tile, noisy[channel], null, gains, variances[channel], estimate, around + Overlap);
            Pass<V>(tile, noisy[channel], estimate, gains, variances[channel], result[channel], around);
        }

        return result;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Pass<V>(in Tile tile, float* noisy, float* estimate, float* gains, float[] variance, float* result, int around)
        where V : unmanaged, ILanes<V>
    {
        int used = tile.Scratch.Used, stride = tile.Stride;
        var row = new BlockRow(tile);
        float* weights = tile.NewZeroPlane();
        tile.Whole(result).Clear();
        int left = -around - Overlap, columns = tile.Width + 2 * around;
        for (int top = (left + rowStep - 1) & -rowStep; top < tile.Height + around; top += rowStep)
        {
            int at = tile.Offset(left, top);
            for (int x = 0; x < columns + 2 * Overlap; x += V.Count)
            {
                Dct.Forward<V>(noisy + at + x, stride, row.Noisy + x, row.Pitch);
                if (estimate is not null)
                {
                    Dct.Forward<V>(estimate + at + x, stride, row.Estimate + x, row.Pitch);
                }
            }

            for (int x = 0; x < columns + Overlap; x += V.Count)
            {
                Shrink(row, x, V.Load(gains + at + x), variance, isWiener: estimate is not null);
            }

            for (int x = 0; x < columns; x += V.Count)
            {
                Gather<V>(row, x + Overlap, result + at + x + Overlap, weights + at + x + Overlap, stride);
            }
        }

        Shrinkage.Divide<V>(result, weights, tile.Cover(around));
        tile.Scratch.Used = used;
    }

    /// <summary>Finishes the transform of the blocks that start at x, shrinks it, and undoes the row transform.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Shrink<V>(in BlockRow row, nint x, V gain, float[] variance, bool isWiener)
        where V : unmanaged, ILanes<V>
    {
        float* line = row.Line, estimates = row.Line + Dct.Size * V.Count;
        V passed = 0f;
        for (int v = 0; v < Dct.Size; v++)
        {
            Dct.Forward<V>(row.Noisy + v * row.Pitch + x, 1, line, V.Count);
            if (isWiener)
            {
                Dct.Forward<V>(row.Estimate + v * row.Pitch + x, 1, estimates, V.Count);
            }

            // The block's mean is left as it is.
            for (int u = v == 0 ? 1 : 0; u < Dct.Size; u++)
            {
                V coefficient = V.Load(line + u * V.Count), power = gain * variance[v * Dct.Size + u];
                V kept = isWiener ? Shrinkage.Wiener(V.Load(estimates + u * V.Count), power) : Shrinkage.Hard(coefficient, power, Threshold);
                (kept * coefficient).Store(line + u * V.Count);
                passed += kept * kept * power;
            }

            Dct.Inverse<V>(line, V.Count, row.Shrunk + v * Dct.Size * row.Pitch + x, row.Pitch);
        }

        (1f / (passed + gain * variance[0])).Store(row.Weights + x);
    }

    /// <summary>Sums the eight blocks that cover each column from x, undoes the column transform, and adds the result to the picture.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Gather<V>(in BlockRow row, nint x, float* sums, float* weights, nint stride)
        where V : unmanaged, ILanes<V>
    {
        float* column = row.Line, shares = row.Line + Dct.Size * V.Count;
        nint pitch = row.Pitch;
        V total = 0f;
        for (int back = 0; back < Dct.Size; back++)
        {
            V share = Shrinkage.Window[back] * V.Load(row.Weights + x - back);
            share.Store(shares + back * V.Count);
            total += share;
        }

        for (int v = 0; v < Dct.Size; v++)
        {
            V sum = 0f;
            float* value = row.Shrunk + v * Dct.Size * pitch + x;
            for (int back = 0; back < Dct.Size; back++, value += pitch - 1)
            {
                sum += V.Load(shares + back * V.Count) * V.Load(value);
            }

            sum.Store(column + v * V.Count);
        }

        Shrinkage.AddColumn(column, total, sums, weights, stride);
    }

    /// <summary>The working rows of one row of blocks, <see cref="Pitch"/> apart.</summary>
    private readonly struct BlockRow
    {
        public readonly nint Pitch;

        /// <summary>The column transforms, a row for each vertical frequency.</summary>
        public readonly float* Noisy, Estimate;

        /// <summary>A row for each vertical frequency and each of a block's columns.</summary>
        public readonly float* Shrunk;

        public readonly float* Weights;

        /// <summary>Room for sixteen vectors.</summary>
        public readonly float* Line;

        public BlockRow(in Tile tile)
        {
            // An odd number of cache lines, so that the rows fall into different sets.
            Pitch = (tile.Stride + 2 * Lanes.MaxCount) | Lanes.MaxCount;
            Noisy = tile.Scratch.Take<float>(Dct.Size * Pitch);
            Estimate = tile.Scratch.Take<float>(Dct.Size * Pitch);
            Shrunk = tile.Scratch.Take<float>(Dct.Area * Pitch);
            Weights = tile.Scratch.Take<float>(Pitch);
            Line = tile.Scratch.Take<float>(2 * Dct.Size * Lanes.MaxCount);
        }
    }
}
