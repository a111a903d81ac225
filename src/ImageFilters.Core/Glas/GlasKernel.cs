namespace ImageFilters;

/// <summary>
/// Each of Y, Cb and Cr becomes sum K (g + q Lg) / sum K, where K is the neighbours' steering weights from Y and L is half the Laplacian.
/// For Y, q = amount * clamp((200 - Q)/50, 0, 1) at the centre, so that an edge which is sharp already is left alone.
/// </summary>
internal sealed unsafe class GlasKernel(double amount, double chromaAmount, double sensitivity, double bandwidth, int radius) : FilterKernel
{
    protected override int Reach => radius + SteeringField.Reach;

    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        float* luma = Luma.Of<V>(tile, source);
        var field = SteeringField.Build<V>(tile, luma, sensitivity, bandwidth, around + radius);
        Planes detail = Sharpen<V>(tile, source, luma, around + radius);
        var sums = new Sums(tile.NewZeroPlane(), tile.NewZeroPlane(), new Planes(tile.NewZeroPlane(), tile.NewZeroPlane(), tile.NewZeroPlane()));

        // One row of offsets at a time, with the row opposite, which has the same weights: few enough planes to stay in the cache.
        Tap* taps = stackalloc Tap[2 * (2 * radius + 1)];
        (int start, int end) = tile.Cover(around);
        for (int dy = 0, used = tile.Scratch.Used; dy <= radius; dy++, tile.Scratch.Used = used)
        {
            int count = 0, reach = Tile.RoundUp(tile.Offset(radius, dy));
            for (int dx = dy == 0 ? 0 : -radius; dx <= radius; dx++)
            {
                float* weights = tile.NewPlane();
                field.Weigh<V>(dx, dy, weights, (start - reach, end + reach));
                taps[count++] = new Tap(tile.Offset(dx, dy), weights);
                if (dx != 0 || dy != 0)
                {
                    taps[count++] = new Tap(-tile.Offset(dx, dy), weights);
                }
            }

            Gather<V>(taps, count, luma, detail, sums, (start, end));
        }

        return Finish<V>(tile, sums, field.Sharpness, source, around);
    }

    [MethodImpl(HotLoop)]
    private static void Gather<V>(Tap* taps, int count, float* luma, Planes detail, Sums sums, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            V weightSum = V.Load(sums.Weight + i), lumaSum = V.Load(sums.Luma + i);
            var detailSum = Colour<V>.Load(sums.Detail, i);
            for (Tap* tap = taps; tap < taps + count; tap++)
            {
                nint neighbour = i + tap->Offset;
                V weight = V.Load(tap->Weights + neighbour);
                weightSum += weight;
                V.AddProduct(ref lumaSum, weight, V.Load(luma + neighbour));
                detailSum = Colour<V>.MultiplyAdd(weight, Colour<V>.Load(detail, neighbour), detailSum);
            }

            weightSum.Store(sums.Weight + i);
            lumaSum.Store(sums.Luma + i);
            detailSum.Store(sums.Detail, i);
        }
    }

    /// <summary>The planes that are averaged beside Y: LY, and the two chromas already sharpened, since their q is the same everywhere.</summary>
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
            Colour<V> detail = scale * Colour<V>.Load(sums.Detail, i);
            Luma.ToRgb(scale * V.Load(sums.Luma + i) + q * detail.R, detail.G, detail.B).Store(result, i);
        }

        return result;
    }

    private readonly struct Tap(nint offset, float* weights)
    {
        public readonly nint Offset = offset;
        public readonly float* Weights = weights;
    }

    private readonly struct Sums(float* weight, float* luma, Planes detail)
    {
        public readonly float* Weight = weight;
        public readonly float* Luma = luma;
        public readonly Planes Detail = detail;
    }
}
