namespace ImageFilters;

/// <summary>
/// Each pixel's steering kernel and sharpness. With s1, s2 and v1, v2 from the gradients of its 5x5 window,
/// rho = (s1 + 1)/(s2 + 1), gamma = ((s1 s2 + 1)/25)^sensitivity and C = gamma (rho v1 v1' + v2 v2'/rho).
/// Its weight at offset d is gamma exp(-d'Cd / (2 h^2)), kept here as the quadratic in d of its log2.
/// </summary>
internal readonly unsafe struct SteeringField
{
    /// <summary>Sobel's one pixel, and the window's two.</summary>
    public const int Reach = 3;

    /// <summary>Q = s1 (s1 - s2)/(s1 + s2).</summary>
    public readonly float* Sharpness;

    private readonly Planes quadratic;
    private readonly float* logGamma;

    private SteeringField(Planes quadratic, float* logGamma, float* sharpness)
    {
        this.quadratic = quadratic;
        this.logGamma = logGamma;
        Sharpness = sharpness;
    }

    [MethodImpl(HotLoop)]
    public static SteeringField Build<V>(in Tile tile, float* luma, double sensitivity, double bandwidth, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes tensor = SumGradients<V>(tile, luma, around);
        var field = new SteeringField(tensor, tile.NewPlane(), tile.NewPlane());
        V power = (float)sensitivity, decay = (float)(-Lanes.Log2E / (2 * bandwidth * bandwidth));
        float* gammas = field.logGamma, sharpness = field.Sharpness;
        (int start, int end) = tile.Cover(around);

        // Three short loops, with the planes holding what lies between them. As one, its chain of roots and divisions
        // is too long for the processor to overlap the next pixels with it.
        for (nint i = start; i < end; i += V.Count)
        {
            var structure = StructureTensor<V>.Load(tensor, i);
            new Colour<V>((structure.S1 + 1f) / (structure.S2 + 1f), structure.Cos, structure.Sin).Store(tensor, i);
            ((structure.S1 * structure.S2 + 1f) * (1f / 25)).Store(gammas + i);
            (structure.S1 * structure.Coherence).Store(sharpness + i);
        }

        for (nint i = start; i < end; i += V.Count)
        {
            (power * Lanes.Log2(V.Load(gammas + i))).Store(gammas + i);
        }

        for (nint i = start; i < end; i += V.Count)
        {
            V rho = V.Load(tensor.First + i), cos = V.Load(tensor.Second + i), sin = V.Load(tensor.Third + i);
            V scale = decay * Lanes.Exp2(V.Load(gammas + i));

            // v1 v1' = (I + R)/2 and v2 v2' = I - v1 v1', where R is the reflection (cos sin; sin -cos) at twice v1's angle.
            V along = scale / rho;
            V excess = 0.5f * (scale * rho - along);
            new Colour<V>(along + excess * (1f + cos), 2f * excess * sin, along + excess * (1f - cos)).Store(tensor, i);
        }

        tile.RepeatEdges(tensor);
        tile.RepeatEdges(field.logGamma);
        return field;
    }

    /// <summary>
    /// Writes the weights of a row's pixels at the offsets (dx, dy), for every dx. They are also their weights at (-dx, -dy),
    /// so for a dy of 0 no negative dx is written.
    /// </summary>
    [MethodImpl(HotLoop)]
    public void Weigh<V>(nint row, int dy, WeightRows weights, (int Start, int End) columns)
        where V : unmanaged, ILanes<V>
    {
        float* xx = quadratic.First + row, xy = quadratic.Second + row, yy = quadratic.Third + row, constant = logGamma + row;
        V down = dy, downSquared = dy * dy;
        nint pitch = weights.Pitch, farthest = weights.Radius * pitch;
        for (nint x = columns.Start; x < columns.End; x += V.Count)
        {
            // The exponent's parts that are even and odd in dx, stepped by their differences.
            V even = V.MultiplyAdd(downSquared, V.Load(yy + x), V.Load(constant + x)), evenStep = V.Load(xx + x);
            V odd = 0f, oddStep = down * V.Load(xy + x), curvature = evenStep + evenStep;
            float* middle = weights[0] + x;
            RoughExp2(even).Store(middle);
            for (nint away = pitch; away <= farthest; away += pitch)
            {
                even += evenStep;
                evenStep += curvature;
                odd += oddStep;
                RoughExp2(even + odd).Store(middle + away);
                if (dy != 0)
                {
                    RoughExp2(even - odd).Store(middle - away);
                }
            }
        }
    }

    /// <summary><see cref="Lanes.Exp2"/> with one term fewer: within 1e-4, which is ample for the weights of a mean.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V RoughExp2<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        const float Rounder = 12582912f + 127f;
        x = V.Max(x, -60f);
        V whole = x + Rounder, rest = x - (whole - Rounder);
        V series = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(0.05500911f, rest, 0.24221166f), rest, 0.69328299f), rest, 1f);
        return series * V.ShiftBitsLeft(whole, 23);
    }

    [MethodImpl(HotLoop)]
    private static Planes SumGradients<V>(in Tile tile, float* luma, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes products = tile.NewPlanes(3);
        nint stride = tile.Stride;
        (int start, int end) = tile.Cover(around + Reach - 1);
        for (nint i = start; i < end; i += V.Count)
        {
            // Sobel over 8, from its two diagonals and its two axes.
            float* at = luma + i;
            V falling = V.Load(at + stride + 1) - V.Load(at - stride - 1);
            V rising = V.Load(at - stride + 1) - V.Load(at + stride - 1);
            V dx = 0.125f * (falling + rising) + 0.25f * (V.Load(at + 1) - V.Load(at - 1));
            V dy = 0.125f * (falling - rising) + 0.25f * (V.Load(at + stride) - V.Load(at - stride));
            StructureTensor<V>.Products(dx, dy).Store(products, i);
        }

        tile.RepeatEdges(products);
        float* across = tile.NewPlane();
        for (int product = 0; product < 3; product++)
        {
            SumFive<V>(products[product], 1, across, (start, end));
            SumFive<V>(across, stride, products[product], tile.Cover(around));
        }

        tile.Scratch.Used--;
        return products;
    }

    [MethodImpl(HotLoop)]
    private static void SumFive<V>(float* plane, nint step, float* result, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            float* at = plane + i;
            (V.Load(at - 2 * step) + V.Load(at - step) + V.Load(at) + V.Load(at + step) + V.Load(at + 2 * step)).Store(result + i);
        }
    }
}
