namespace ImageFilters;

/// <summary>
/// Each of Y, Cb and Cr becomes sum K (g + q Lg) / sum K, where K is the neighbours' steering weights from Y and L is half the Laplacian.
/// For Y, q = amount * clamp((200 - Q)/50, 0, 1) at the centre, so that an edge which is sharp already is left alone.
/// </summary>
internal sealed unsafe class GlasKernel(double amount, double chromaAmount, double sensitivity, double bandwidth, int radius) : FilterKernel
{
    protected override int Reach => radius + SteeringField.Reach;

    /// <summary>Only a few rows are in use at a time, so a tile can be tall, and less of the work goes to its margins.</summary>
    protected override TileShape ShapeFor(int margin) => TileShape.Reaching(margin) with { Height = 20 * margin };

    /// <summary>
    /// A weight belongs to the neighbour, so the work goes by the neighbours' rows. For each distance, a row's weights are computed
    /// into a buffer that stays in the first-level cache, and then serve the two rows that lie so far above and below it.
    /// </summary>
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        float* luma = Luma.Of<V>(tile, source);
        var field = SteeringField.Build<V>(tile, luma, sensitivity, bandwidth, around + radius);
        var values = new Values(luma, Sharpen<V>(tile, source, luma, around + radius));
        var sums = new Sums(tile.NewZeroPlane(), new Values(tile.NewZeroPlane(), NewZeroPlanes(tile)));

        int lead = Tile.RoundUp(around + radius);
        (int Start, int End) columns = (-around, tile.Width + around);
        (int Start, int End) weighed = ((columns.Start - radius) & -V.Count, columns.End + radius);
        int pitch = lead + Tile.RoundUp(weighed.End) + Lanes.MaxCount;
        var weights = new WeightRows(tile.Scratch.Take<float>((2 * radius + 1) * pitch) + radius * pitch + lead, pitch, radius);

        (int top, int bottom) = (-around, tile.Height + around);
        for (int y = top - radius; y < bottom + radius; y++)
        {
            int row = tile.Offset(0, y), nearest = Math.Abs(y - Math.Clamp(y, top, bottom - 1));
            for (int dy = nearest; dy <= radius; dy++)
            {
                field.Weigh<V>(row, dy, weights, weighed);
                if (dy == 0)
                {
                    AddToOwnRow<V>(weights, values, row, sums, columns);
                    continue;
                }

                // What falls outside the tile goes to the rows next to it, which nothing reads.
                int above = tile.Offset(0, Math.Max(y - dy, top - 1)), below = tile.Offset(0, Math.Min(y + dy, bottom));
                AddToTwoRows<V>(weights, values, row, sums, (above, below), columns);
            }
        }

        return Finish<V>(tile, sums, field.Sharpness, source, around);
    }

    private static Planes NewZeroPlanes(in Tile tile) => new(tile.NewZeroPlane(), tile.NewZeroPlane(), tile.NewZeroPlane());

    [MethodImpl(HotLoop)]
    private static void AddToOwnRow<V>(WeightRows weights, Values values, nint row, Sums sums, (int Start, int End) columns)
        where V : unmanaged, ILanes<V>
    {
        float* luma = values.Luma + row, first = values.Detail.First + row;
        float* second = values.Detail.Second + row, third = values.Detail.Third + row;
        for (nint x = columns.Start; x < columns.End; x += V.Count)
        {
            var sum = Sum<V>.Load(sums, row + x);
            float* forDx = weights[0];
            sum.Add(V.Load(forDx + x), V.Load(luma + x), V.Load(first + x), V.Load(second + x), V.Load(third + x));
            for (nint left = x - 1, right = x + 1; right <= x + weights.Radius; left--, right++)
            {
                forDx += weights.Pitch;
                sum.Add(V.Load(forDx + left), V.Load(luma + left), V.Load(first + left), V.Load(second + left), V.Load(third + left));
                sum.Add(V.Load(forDx + right), V.Load(luma + right), V.Load(first + right), V.Load(second + right), V.Load(third + right));
            }

            sum.Store(sums, row + x);
        }
    }

    /// <summary>
    /// The offset (dx, dy) from the row above has the weight of (-dx, -dy). Ten sums and six operands fill AVX2's registers.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static void AddToTwoRows<V>(
        WeightRows weights, Values values, nint row, in Sums sums, (int Above, int Below) rows, (int Start, int End) columns)
        where V : unmanaged, ILanes<V>
    {
        float* luma = values.Luma + row, first = values.Detail.First + row;
        float* second = values.Detail.Second + row, third = values.Detail.Third + row;
        nint reach = weights.Radius, pitch = weights.Pitch;
        for (nint x = columns.Start; x < columns.End; x += V.Count)
        {
            Sum<V> above = Sum<V>.Load(sums, rows.Above + x), below = Sum<V>.Load(sums, rows.Below + x);
            float* forAbove = weights[-reach], forBelow = weights[reach];
            for (nint at = x - reach, last = x + reach; at <= last; at++, forAbove += pitch, forBelow -= pitch)
            {
                V level = V.Load(luma + at), laplacian = V.Load(first + at), red = V.Load(second + at), blue = V.Load(third + at);
                above.Add(V.Load(forAbove + at), level, laplacian, red, blue);
                below.Add(V.Load(forBelow + at), level, laplacian, red, blue);
            }

            above.Store(sums, rows.Above + x);
            below.Store(sums, rows.Below + x);
        }
    }

    /// <summary>What is averaged with Y: LY, and the two chromas already sharpened, since their q is the same everywhere.</summary>
    [MethodImpl(HotLoop)]
    private Planes Sharpen<V>(in Tile tile, Planes source, float* luma, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes detail = tile.NewPlanes(3);
        V strength = (float)chromaAmount / 2;
        nint stride = tile.Stride;
        (int start, int end) = tile.Cover(around);
        for (nint i = start; i < end; i += V.Count)
        {
            V level = V.Load(luma + i), laplacian = Convolution.Laplacian<V>(luma + i, stride);
            V red = V.Load(source.First + i) - level + strength * (Convolution.Laplacian<V>(source.First + i, stride) - laplacian);
            V blue = V.Load(source.Third + i) - level + strength * (Convolution.Laplacian<V>(source.Third + i, stride) - laplacian);
            new Colour<V>(0.5f * laplacian, red, blue).Store(detail, i);
        }

        tile.RepeatEdges(detail);
        return detail;
    }

    [MethodImpl(HotLoop)]
    private Planes Finish<V>(in Tile tile, Sums sums, float* sharpness, Planes result, int around)
        where V : unmanaged, ILanes<V>
    {
        V strength = (float)amount;
        (int start, int end) = tile.Cover(around);
        for (nint i = start; i < end; i += V.Count)
        {
            V q = strength * Lanes.Clamp<V>((200f - V.Load(sharpness + i)) * (1f / 50), 0f, 1f);
            V scale = 1f / V.Load(sums.Weight + i);
            Colour<V> detail = scale * Colour<V>.Load(sums.Values.Detail, i);
            Luma.ToRgb(scale * V.Load(sums.Values.Luma + i) + q * detail.R, detail.G, detail.B).Store(result, i);
        }

        return result;
    }

    /// <summary>The planes that are averaged.</summary>
    private readonly struct Values(float* luma, Planes detail)
    {
        public readonly float* Luma = luma;
        public readonly Planes Detail = detail;
    }

    /// <summary>For each pixel, the sum of its neighbours' weights and the weighted sums of their values.</summary>
    private readonly struct Sums(float* weight, Values values)
    {
        public readonly float* Weight = weight;
        public readonly Values Values = values;
    }

    /// <summary>One vector of <see cref="Sums"/>, in registers.</summary>
    private struct Sum<V>
        where V : unmanaged, ILanes<V>
    {
        private V weights, levels, laplacians, reds, blues;

        [MethodImpl(AggressiveInlining)]
        public static Sum<V> Load(in Sums sums, nint at) => new()
        {
            weights = V.Load(sums.Weight + at),
            levels = V.Load(sums.Values.Luma + at),
            laplacians = V.Load(sums.Values.Detail.First + at),
            reds = V.Load(sums.Values.Detail.Second + at),
            blues = V.Load(sums.Values.Detail.Third + at),
        };

        [MethodImpl(AggressiveInlining)]
        public void Add(V weight, V level, V laplacian, V red, V blue)
        {
            weights += weight;
            V.AddProduct(ref levels, weight, level);
            V.AddProduct(ref laplacians, weight, laplacian);
            V.AddProduct(ref reds, weight, red);
            V.AddProduct(ref blues, weight, blue);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void Store(in Sums sums, nint at)
        {
            weights.Store(sums.Weight + at);
            levels.Store(sums.Values.Luma + at);
            laplacians.Store(sums.Values.Detail.First + at);
            reds.Store(sums.Values.Detail.Second + at);
            blues.Store(sums.Values.Detail.Third + at);
        }
    }
}
