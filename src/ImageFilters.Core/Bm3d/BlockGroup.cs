namespace ImageFilters;

/// <summary>A stack of similar blocks in the three-dimensional transform: a DCT of each, and Haar's transform across them.</summary>
internal readonly unsafe struct BlockGroup(Scratch scratch)
{
    /// <summary>Eight records, one for each horizontal frequency.</summary>
    public const int BlockFloats = Dct.Size * ColumnSpectra.Floats;

    public readonly float* Coefficients = scratch.Take<float>(BlockMatcher.MaxGroup * BlockFloats);

    [MethodImpl(HotLoop)]
    public void Load<V>(ColumnSpectra spectra, int* blocks, int count, int floats)
        where V : unmanaged, ILanes<V>
    {
        for (int block = 0; block < count; block++)
        {
            for (int lane = 0; lane < floats; lane += V.Count)
            {
                float* result = Coefficients + block * BlockFloats + lane;
                Dct.Forward<V>(spectra[blocks[block]] + lane, ColumnSpectra.Floats, result, ColumnSpectra.Floats);
            }
        }

        for (int gap = 1; gap < count; gap *= 2)
        {
            Butterflies<V>(count, gap);
        }
    }

    /// <summary>
    /// Undoes the transforms but the columns', and adds each block to the sum at its position, times a record of weights.
    /// </summary>
    [MethodImpl(HotLoop)]
    public void AddTo<V>(ColumnSpectra sum, int* blocks, int count, int floats, float* weights)
        where V : unmanaged, ILanes<V>
    {
        for (int gap = count / 2; gap > 0; gap /= 2)
        {
            Butterflies<V>(count, gap);
        }

        for (int block = 0; block < count; block++)
        {
            float* values = Coefficients + block * BlockFloats, target = sum[blocks[block]];
            for (int lane = 0; lane < ColumnSpectra.Floats; lane += V.Count)
            {
                if (lane < floats)
                {
                    Dct.Inverse<V>(values + lane, ColumnSpectra.Floats, values + lane, ColumnSpectra.Floats);
                }

                // The weights' own lanes sum the weight alone.
                V weight = V.Load(weights + lane), isWeight = V.FromBits(~0u << ColumnSpectra.WeightsAt >> lane);
                for (int x = 0, at = lane; x < Dct.Size; x++, at += ColumnSpectra.Floats)
                {
                    (Shrinkage.Window[x] * weight * V.Select(isWeight, 1f, V.Load(values + at))).AddTo(target + at);
                }
            }
        }
    }

    /// <summary>One level of the orthonormal Haar transform, which is its own inverse.</summary>
    [MethodImpl(HotLoop)]
    private void Butterflies<V>(int count, int gap)
        where V : unmanaged, ILanes<V>
    {
        const float Half = 0.707106781f;
        for (int block = 0; block < count; block += 2 * gap)
        {
            float* first = Coefficients + block * BlockFloats, second = first + gap * BlockFloats;
            for (nint i = 0; i < BlockFloats; i += V.Count)
            {
                V a = V.Load(first + i), b = V.Load(second + i);
                (Half * (a + b)).Store(first + i);
                (Half * (a - b)).Store(second + i);
            }
        }
    }
}
