namespace ImageFilters;

/// <summary>
/// A smoother over 7x7 whose weights K = exp(-d / h^2) come from d, the mean squared difference of two pixels' 5x5 patches of luma.
/// Five rounds of c = sqrt(c / Kc) balance it, so that it is nearly symmetric: Wv = K(cv) / Kc. Pixels beyond the picture take no part.
/// </summary>
internal readonly unsafe struct PatchSmoother
{
    public const int Radius = 3;

    /// <summary>How much further it reads than the values that it smooths.</summary>
    public const int Reach = Rounds * Radius + Radius + PatchRadius;

    private const int Side = 2 * Radius + 1, PatchRadius = 2, Rounds = 5;

    /// <summary>A weight holds both ways, so only the offsets after the centre have a plane.</summary>
    private const int Pairs = Side * Side / 2;

    private readonly Tile tile;
    private readonly float** weights;
    private readonly float* balance;

    private PatchSmoother(in Tile tile)
    {
        this.tile = tile;
        weights = (float**)tile.Scratch.Take<nint>(Pairs);
        for (int pair = 0; pair < Pairs; pair++)
        {
            weights[pair] = tile.NewPlane();
        }

        balance = tile.NewZeroPlane();
    }

    /// <summary>Two smoothers from the same distances, for values up to <paramref name="around"/> pixels beyond the tile.</summary>
    [MethodImpl(HotLoop)]
    public static (PatchSmoother, PatchSmoother) Make<V>(in Tile tile, float* luma, double firstH, double secondH, int around)
        where V : unmanaged, ILanes<V>
    {
        (PatchSmoother first, PatchSmoother second) = (new(tile), new(tile));
        V firstScale = (float)(-Lanes.Log2E / (firstH * firstH)), secondScale = (float)(-Lanes.Log2E / (secondH * secondH));
        int needed = around + Rounds * Radius;
        for (int pair = 0; pair < Pairs; pair++)
        {
            float* distance = first.weights[pair], other = second.weights[pair], shifted = luma + first.OffsetOf(pair);
            (int start, int end) = tile.Cover(needed + PatchRadius);
            for (nint i = start; i < end; i += V.Count)
            {
                Lanes.Square(V.Load(shifted + i) - V.Load(luma + i)).Store(distance + i);
            }

            Convolution.Separable<V>(tile, distance, [0.2f, 0.2f, 0.2f, 0.2f, 0.2f], needed);
            (start, end) = tile.Cover(needed);
            for (nint i = start; i < end; i += V.Count)
            {
                Lanes.Exp2(secondScale * V.Load(distance + i)).Store(other + i);
                Lanes.Exp2(firstScale * V.Load(distance + i)).Store(distance + i);
            }
        }

        first.Balance<V>(around);
        second.Balance<V>(around);
        return (first, second);
    }

    [MethodImpl(HotLoop)]
    public Planes Smooth<V>(Planes values, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes result = tile.NewPlanes(values.Count);
        nint* offsets = stackalloc nint[Pairs];
        FillOffsets(offsets);
        (int start, int end) = tile.Cover(around);
        for (nint i = start; i < end; i += V.Count)
        {
            Colour<V> centre = Colour<V>.Load(values, i), sum = default;
            V total = V.Load(balance + i) + 1e-20f;
            for (int pair = 0; pair < Pairs; pair++)
            {
                (nint after, nint before) = (i + offsets[pair], i - offsets[pair]);
                V onward = V.Load(weights[pair] + i) * V.Load(balance + after);
                V back = V.Load(weights[pair] + before) * V.Load(balance + before);
                sum += onward * (Colour<V>.Load(values, after) - centre) + back * (Colour<V>.Load(values, before) - centre);
                total += onward + back;
            }

            (centre + 1f / total * sum).Store(result, i);
        }

        return result;
    }

    private nint OffsetOf(int pair) => tile.Offset((Pairs + 1 + pair) % Side - Radius, (Pairs + 1 + pair) / Side - Radius);

    private void FillOffsets(nint* offsets)
    {
        for (int pair = 0; pair < Pairs; pair++)
        {
            offsets[pair] = OffsetOf(pair);
        }
    }

    [MethodImpl(HotLoop)]
    private void Balance<V>(int around)
        where V : unmanaged, ILanes<V>
    {
        (int firstX, int endX) = tile.ColumnsInImage();
        (int firstY, int endY) = tile.RowsInImage();
        for (int y = firstY; y < endY; y++)
        {
            new Span<float>(balance + tile.Offset(firstX, y), endX - firstX).Fill(1);
        }

        nint* offsets = stackalloc nint[Pairs];
        FillOffsets(offsets);
        float* last = tile.NewPlane();
        for (int left = Rounds - 1; left >= 0; left--)
        {
            tile.Whole(balance).CopyTo(tile.Whole(last));
            (int start, int end) = tile.Cover(around + left * Radius);
            for (nint i = start; i < end; i += V.Count)
            {
                V onward = V.Load(last + i), back = 1e-20f;
                for (int pair = 0; pair < Pairs; pair++)
                {
                    onward += V.Load(weights[pair] + i) * V.Load(last + i + offsets[pair]);
                    back += V.Load(weights[pair] + i - offsets[pair]) * V.Load(last + i - offsets[pair]);
                }

                V.Sqrt(V.Load(last + i) / (onward + back)).Store(balance + i);
            }
        }

        tile.Scratch.Used--;
    }
}
