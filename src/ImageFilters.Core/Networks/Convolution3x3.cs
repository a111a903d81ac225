namespace ImageFilters;

/// <summary>
/// A 3x3 convolution with its gains and biases, and a ReLU or a skip. It is Winograd's F(4x4, 3x3) (Lavin and Gray 2016):
/// each 6x6 patch d gives 4x4 outputs as A'[(G g G') . (B' d B)]A, which takes 36 multiplications for an input and an output, and not 144.
/// F(6x6, 3x3) is only 3 or 4% faster, for nearly twice the weights' memory.
/// </summary>
internal sealed unsafe class Convolution3x3 : Layer
{
    private const int Outputs = 4, Patch = 6, Points = Patch * Patch;

    /// <summary>
    /// The polynomials are taken at 0, infinity, and plus and minus these. Rounding errors then grow 7 times at most, and 31 times with
    /// the usual 1 and 2. G also holds factors of Near and 2, which spare A two multiplications.
    /// </summary>
    private const float Near = 0.70710678f, Far = 2 * Near;

    /// <summary>A part for each of the 36 points.</summary>
    private readonly Multiplier weights;

    /// <summary>A row of gains, which are 1, and a row of biases.</summary>
    private readonly Matrix scaling;

    /// <summary>
    /// The floats from one point's patches to the next one's. A spare cache line keeps them out of each other's cache sets.
    /// </summary>
    private readonly int plane;

    public Convolution3x3(LayerWeights layer, int level)
        : base(layer.Outputs, level)
    {
        weights = new Multiplier(TransformWeights<PortableLanes>(layer), Points);
        scaling = Matrix.Of(2, layer.Outputs, row => row == 0 ? Array.ConvertAll(layer.Biases, _ => Half.One) : layer.Biases);
        plane = PatchesAtOnce * Math.Max(Tile.RoundUp(layer.Inputs), Channels) + Lanes.MaxCount;
    }

    public bool Rectifies { get; init; }

    public override int RowsAtOnce => Outputs;

    public override int WorkspaceLength => (Points + 1) * plane;

    /// <summary>Few enough for their transforms to stay in the cache, and more where the weights are too many to stay there.</summary>
    private int PatchesAtOnce => MatrixProduct.RowsAtOnce * (Channels <= 64 ? 4 : 6);

    public override Area Reads(Area own) => own.Grown(1);

    /// <summary>Its <see cref="FeatureRows.Scaling"/> under the first of a <see cref="Modulator"/>'s results.</summary>
    public float* Modulated(ReadOnlySpan<float> modulations, Scratch scratch)
    {
        float* gains = scratch.Take<float>(2 * Channels), biases = gains + Channels;
        for (int channel = 0; channel < Channels; channel++)
        {
            gains[channel] = MathF.Exp(modulations[2 * channel]);
            biases[channel] = scaling.First[Channels + channel] + modulations[2 * channel + 1];
        }

        return gains;
    }

    [MethodImpl(HotLoop)]
    public override void Compute<V>(Area band, FeatureRows output, float* workspace)
    {
        FeatureRows source = output.Source!;
        int inputs = source.Layer.Channels, patches = (band.Width + Outputs - 1) / Outputs;

        // A point's products take the place of the inputs of the point before, which are spent and still in the nearest cache.
        float* products = workspace, transformed = products + plane;
        float** sourceRows = stackalloc float*[Patch], outputRows = stackalloc float*[Outputs], skipRows = stackalloc float*[Outputs];
        for (int first = 0; first < patches; first += PatchesAtOnce)
        {
            int count = Math.Min(PatchesAtOnce, patches - first), x = band.Left + first * Outputs;
            int spare = MatrixProduct.RowsAtOnce - 1 - (count - 1) % MatrixProduct.RowsAtOnce;
            for (int row = 0; row < Patch; row++)
            {
                sourceRows[row] = row < band.Height + 2 ? source.At(x - 1, band.Top + row - 1) : source.ZerosAt(x - 1);
            }

            for (int row = 0; row < Outputs; row++)
            {
                outputRows[row] = row < band.Height ? output.At(x, band.Top + row) : output.WasteAt(x);
                skipRows[row] = output.Skip is null || row >= band.Height ? null : output.Skip.At(x, band.Top + row);
            }

            TransformInputs<V>(sourceRows, count, inputs, transformed, plane);

            // What is left in the spare rows would be multiplied over and over, down to slow denormals.
            for (int point = 0; spare > 0 && point < Points; point++)
            {
                new Span<float>(transformed + point * plane + count * inputs, spare * inputs).Clear();
            }

            weights.Apply<V>(new(transformed, inputs), count, null, default, new(products, Channels), plane);
            TransformProducts<V>(products, count, output.Scaling is null ? scaling.First : output.Scaling, outputRows, skipRows);
        }
    }

    /// <summary>B' d B.</summary>
    [MethodImpl(HotLoop)]
    private static void TransformInputs<V>(float** rows, int patches, nint channels, float* result, nint plane)
        where V : unmanaged, ILanes<V>
    {
        V* across = Aligned<V>(stackalloc V[Points + 1]);
        for (nint patch = 0; patch < patches; patch++)
        {
            for (nint channel = 0; channel < channels; channel += V.Count)
            {
                for (nint row = 0; row < Patch; row++)
                {
                    float* source = rows[row] + patch * Outputs * channels + channel;
                    FetchAhead(source, channels);
                    TransformInput<V>(source, channels, (float*)(across + row * Patch), V.Count);
                }

                for (nint column = 0; column < Patch; column++)
                {
                    float* target = result + column * plane + patch * channels + channel;
                    TransformInput<V>((float*)(across + column), Patch * V.Count, target, Patch * plane);
                }
            }
        }
    }

    /// <summary>
    /// A tile's rows are too many for the nearer caches, so the same channels of the patch after the next are fetched meanwhile.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static void FetchAhead(float* cell, nint channels)
    {
        float* ahead = cell + 2 * Outputs * channels;
        Prefetch.Line(ahead);
        Prefetch.Line(ahead + channels);
        Prefetch.Line(ahead + 2 * channels);
        Prefetch.Line(ahead + 3 * channels);
    }

    [MethodImpl(AggressiveInlining)]
    private static void TransformInput<V>(float* source, nint step, float* result, nint resultStep)
        where V : unmanaged, ILanes<V>
    {
        V d1 = V.Load(source + step), d2 = V.Load(source + 2 * step), d3 = V.Load(source + 3 * step), d4 = V.Load(source + 4 * step);
        V nearEven = V.MultiplyAdd(-2f, d2, d4), nearOdd = V.MultiplyAdd(-2f, d1, d3);
        V farEven = V.MultiplyAdd(-0.5f, d2, d4), farOdd = V.MultiplyAdd(-0.5f, d1, d3);
        (V.MultiplyAdd(-0.5f, d2, nearEven) + V.Load(source)).Store(result);
        V.MultiplyAdd(Near, nearOdd, nearEven).Store(result + resultStep);
        V.MultiplyAdd(-Near, nearOdd, nearEven).Store(result + 2 * resultStep);
        V.MultiplyAdd(Far, farOdd, farEven).Store(result + 3 * resultStep);
        V.MultiplyAdd(-Far, farOdd, farEven).Store(result + 4 * resultStep);
        (V.MultiplyAdd(-2.5f, d3, d1) + V.Load(source + 5 * step)).Store(result + 5 * resultStep);
    }

    [MethodImpl(AggressiveInlining)]
    private static void TransformOutput<V>(float* source, nint step, out V first, out V second, out V third, out V fourth)
        where V : unmanaged, ILanes<V>
    {
        V m1 = V.Load(source + step), m2 = V.Load(source + 2 * step), m3 = V.Load(source + 3 * step), m4 = V.Load(source + 4 * step);
        V nearSum = m1 + m2, nearDifference = m1 - m2, farSum = m3 + m4, farDifference = m3 - m4;
        first = V.MultiplyAdd(Far, nearSum, V.MultiplyAdd(0.5f, farSum, V.Load(source)));
        second = V.MultiplyAdd(Near, farDifference, nearDifference);
        third = V.MultiplyAdd(Near, nearSum, farSum);
        fourth = V.MultiplyAdd(Far, farDifference, V.MultiplyAdd(0.5f, nearDifference, V.Load(source + 5 * step)));
    }

    [MethodImpl(AggressiveInlining)]
    private static void TransformKernel<V>(float* source, nint step, float* result, nint resultStep)
        where V : unmanaged, ILanes<V>
    {
        V g0 = V.Load(source), g1 = V.Load(source + step), g2 = V.Load(source + 2 * step);
        g0.Store(result);
        ((g0 + Near * g1 + 0.5f * g2) * (-Near / 1.5f)).Store(result + resultStep);
        ((g0 - Near * g1 + 0.5f * g2) * (-Near / 1.5f)).Store(result + 2 * resultStep);
        ((g0 + Far * g1 + 2f * g2) / 3f).Store(result + 3 * resultStep);
        ((g0 - Far * g1 + 2f * g2) / 3f).Store(result + 4 * resultStep);
        g2.Store(result + 5 * resultStep);
    }

    [MethodImpl(AggressiveInlining)]
    private static V* Aligned<V>(Span<V> room)
        where V : unmanaged => (V*)(((nint)Unsafe.AsPointer(ref room[0]) + sizeof(V) - 1) & -sizeof(V));

    /// <summary>A' m A, and then the skip, the gain, the bias and the ReLU.</summary>
    [MethodImpl(HotLoop)]
    private void TransformProducts<V>(float* products, int patches, float* gains, float** rows, float** skipRows)
        where V : unmanaged, ILanes<V>
    {
        V* down = Aligned<V>(stackalloc V[Outputs * Patch + 1]);
        (nint channels, nint step) = (Channels, plane);
        V floor = Rectifies ? 0 : float.MinValue;
        for (nint patch = 0; patch < patches; patch++)
        {
            for (nint channel = 0; channel < channels; channel += V.Count)
            {
                for (nint column = 0; column < Patch; column++)
                {
                    V* line = down + column;
                    float* source = products + column * step + patch * channels + channel;
                    TransformOutput(source, Patch * step, out *line, out line[Patch], out line[2 * Patch], out line[3 * Patch]);
                }

                V gain = V.Load(gains + channel), bias = V.Load(gains + channels + channel);
                nint at = patch * Outputs * channels + channel;
                for (nint row = 0; row < Outputs; row++)
                {
                    TransformOutput((float*)(down + row * Patch), V.Count, out V a, out V b, out V c, out V d);
                    if (skipRows[row] is not null)
                    {
                        float* skip = skipRows[row] + at;
                        FetchAhead(skip, channels);
                        (a, b) = (a + V.Load(skip), b + V.Load(skip + channels));
                        (c, d) = (c + V.Load(skip + 2 * channels), d + V.Load(skip + 3 * channels));
                    }

                    float* result = rows[row] + at;
                    FetchAhead(result, channels);
                    V.Max(V.MultiplyAdd(a, gain, bias), floor).Store(result);
                    V.Max(V.MultiplyAdd(b, gain, bias), floor).Store(result + channels);
                    V.Max(V.MultiplyAdd(c, gain, bias), floor).Store(result + 2 * channels);
                    V.Max(V.MultiplyAdd(d, gain, bias), floor).Store(result + 3 * channels);
                }
            }
        }
    }

    /// <summary>G g G'.</summary>
    [MethodImpl(HotLoop)]
    private Matrix TransformWeights<V>(LayerWeights layer)
        where V : unmanaged, ILanes<V>
    {
        var points = new Matrix(Points * layer.Inputs, layer.Outputs);
        int length = Channels, pointLength = layer.Inputs * length;
        float* taps = stackalloc float[9 * length], across = stackalloc float[3 * Patch * length];
        for (int input = 0; input < layer.Inputs; input++)
        {
            for (int tap = 0; tap < 9; tap++)
            {
                Matrix.Widen(layer.From(tap, input), taps + tap * length);
            }

            for (int output = 0; output < length; output += V.Count)
            {
                for (int row = 0; row < 3; row++)
                {
                    float* line = across + row * Patch * length + output;
                    TransformKernel<V>(taps + 3 * row * length + output, length, line, length);
                }

                int at = input * length + output;
                for (int column = 0; column < Patch; column++)
                {
                    float* first = points.First + column * pointLength + at;
                    TransformKernel<V>(across + column * length + output, Patch * length, first, Patch * pointLength);
                }
            }
        }

        return points;
    }
}
