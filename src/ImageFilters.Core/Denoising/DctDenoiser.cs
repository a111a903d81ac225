namespace ImageFilters;

/// <summary>
/// Shrinks the DCT of overlapping 8x8 blocks: by a hard threshold, and then again by Wiener's gain from that first result.
/// A block counts in inverse proportion to the noise that it lets through. Blocks start at every column, a lane each,
/// so the column transforms of a row of blocks are done once for all of them.
/// </summary>
/// <param name="noise">The noise of the full-size picture.</param>
/// <param name="scale">How often the picture has been halved.</param>
/// <param name="isFast">Starts blocks on every fourth row instead of every second, and stops after the threshold.</param>
internal sealed unsafe class DctDenoiser(NoiseModel noise, int scale, bool isFast) : IPlaneDenoiser
{
    private const int Overlap = Dct.Size - 1;
    private const float Threshold = 2.6f;

    /// <summary>The first estimate has lost some of the picture, so against it the noise counts for less.</summary>
    private const float WienerShare = 0.8f;

    private readonly float[][] variances = noise.Variances(scale);

    public int Reach => isFast ? Overlap : 2 * Overlap;

    public Planes Denoise<V>(in Tile tile, Planes noisy, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes result = tile.NewPlanes(noisy.Count);
        float* gains = noise.BlockGains<V>(tile, noisy.First), estimate = tile.NewPlane();
        for (int channel = 0; channel < noisy.Count; channel++)
        {
            Pass<V>(tile, noisy[channel], null, gains, variances[channel], isFast ? result[channel] : estimate, around + Reach - Overlap);
            if (!isFast)
            {
                Pass<V>(tile, noisy[channel], estimate, gains, variances[channel], result[channel], around);
            }
        }

        return result;
    }

    [MethodImpl(HotLoop)]
    private void Pass<V>(in Tile tile, float* noisy, float* estimate, float* gains, float[] variance, float* result, int around)
        where V : unmanaged, ILanes<V>
    {
        int used = tile.Scratch.Used, stride = tile.Stride, rowStep = isFast ? 4 : 2;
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
                Shrink<V>(row, x, gains + at + x, variance, hasEstimate: estimate is not null);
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
    [MethodImpl(HotLoop)]
    private static void Shrink<V>(in BlockRow row, nint x, float* gain, float[] variance, bool hasEstimate)
        where V : unmanaged, ILanes<V>
    {
        float* coefficients = row.Blocks, estimates = hasEstimate ? row.Blocks + Dct.Area * V.Count : null;
        for (int v = 0; v < Dct.Size; v++)
        {
            Dct.Forward<V>(row.Noisy + v * row.Pitch + x, 1, coefficients + v * Dct.Size * V.Count, V.Count);
            if (hasEstimate)
            {
                Dct.Forward<V>(row.Estimate + v * row.Pitch + x, 1, estimates + v * Dct.Size * V.Count, V.Count);
            }
        }

        ShrinkBlocks<V>(coefficients, estimates, gain, variance, row.Weights + x);
        for (int v = 0; v < Dct.Size; v++)
        {
            Dct.Inverse<V>(coefficients + v * Dct.Size * V.Count, V.Count, row.Shrunk + v * Dct.Size * row.Pitch + x, row.Pitch);
        }
    }

    /// <summary>Shrinks all but the blocks' means, and writes their weights.</summary>
    [MethodImpl(HotLoop)]
    private static void ShrinkBlocks<V>(float* coefficients, float* estimates, float* gains, float[] variance, float* weights)
        where V : unmanaged, ILanes<V>
    {
        V gain = V.Load(gains), passed = gain * variance[0];
        nint at = V.Count;
        for (int k = 1; k < variance.Length; k++, at += V.Count)
        {
            V coefficient = V.Load(coefficients + at), power = gain * variance[k];
            V kept = estimates is null ? Shrinkage.Hard(coefficient, power, Threshold) : Shrinkage.Wiener(V.Load(estimates + at), WienerShare * power);
            (kept * coefficient).Store(coefficients + at);
            passed += kept * kept * power;
        }

        (1f / passed).Store(weights);
    }

    /// <summary>Sums the eight blocks that cover each column from x, undoes the column transform, and adds the result to the picture.</summary>
    [MethodImpl(HotLoop)]
    private static void Gather<V>(in BlockRow row, nint x, float* sums, float* weights, nint stride)
        where V : unmanaged, ILanes<V>
    {
        float* column = row.Blocks, shares = row.Blocks + Dct.Size * V.Count;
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

        /// <summary>Room for two blocks a lane.</summary>
        public readonly float* Blocks;

        public BlockRow(in Tile tile)
        {
            // An odd number of cache lines, so that the rows fall into different sets.
            Pitch = (tile.Stride + 2 * Lanes.MaxCount) | Lanes.MaxCount;
            Noisy = tile.Scratch.Take<float>(Dct.Size * Pitch);
            Estimate = tile.Scratch.Take<float>(Dct.Size * Pitch);
            Shrunk = tile.Scratch.Take<float>(Dct.Area * Pitch);
            Weights = tile.Scratch.Take<float>(Pitch);
            Blocks = tile.Scratch.Take<float>(2 * Dct.Area * Lanes.MaxCount);
        }
    }
}
