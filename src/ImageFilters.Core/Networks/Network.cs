namespace ImageFilters;

/// <summary>Takes one finished row of a network's output: the channels of each cell in turn, from the area's left edge on.</summary>
internal unsafe delegate void RowReceiver(int y, float* cells, int channels);

/// <summary>
/// A 3x3 head, a U-Net of residual blocks, and a 3x3 tail for each kind of output.
/// It has two levels or more, and may have a modulator and gates. tools/training/networks.py has the same layers.
/// </summary>
internal sealed unsafe class Network
{
    private readonly List<Layer> body = [];
    private readonly Layer[] tails;
    private readonly int levels;
    private readonly Modulator? modulator;

    public Network(Queue<LayerWeights> weights)
    {
        modulator = weights.Peek().Side == 1 ? new Modulator(weights.Dequeue(), weights.Dequeue()) : null;
        body.Add(new Convolution3x3(weights.Dequeue(), level: 0));
        AddLevel(weights, 0);
        levels = body.Max(layer => layer.Level) + 1;
        tails = [.. weights.Select(tail => new Convolution3x3(tail, level: 0) { Source = body[^1] })];
    }

    /// <summary>One of the embedded networks, which is read when it is first used.</summary>
    public static Lazy<Network> Embedded(string name) => new(() => new Network(WeightsFile.Embedded(name)));

    /// <summary>
    /// Computes an area of the output, from top to bottom. Each layer covers just what the later ones read of it, out to the picture's
    /// border, so the result is that of running the whole picture at once, but for rounding.
    /// </summary>
    public void Run<V>(PictureCells input, int tail, Area wanted, Scratch scratch, RowReceiver receive, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        int used = scratch.Used;
        float* workspace = scratch.Take<float>(body.Append(tails[tail]).Max(layer => layer.WorkspaceLength));
        FeatureRows output = Plan(input, tails[tail], wanted, scratch);
        for (int y = wanted.Top; y < wanted.Bottom; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            output.ComputeUpTo<V>(y + 1, workspace);
            receive(y, output.At(wanted.Left, y), output.Layer.Channels);
            output.ReleaseUpTo(y + 1);
        }

        scratch.Used = used;
    }

    private FeatureRows Plan(PictureCells input, Layer tail, Area wanted, Scratch scratch)
    {
        Area[] extents = [input.Extent(levels), .. new Area[levels - 1]];
        for (int level = 1; level < extents.Length; level++)
        {
            extents[level] = extents[level - 1].Halved();
        }

        Layer? SourceOf(Layer layer) => layer == body[0] ? input : layer.Source;
        Layer[] layers = [input, .. body, tail];
        Dictionary<Layer, Area> needs = new() { [tail] = wanted };
        Dictionary<Layer, FeatureRows> rows = [];
        for (int index = layers.Length - 1; index >= 0; index--)
        {
            Layer layer = layers[index];
            Area area = layer.Covering(needs[layer].Within(extents[layer.Level]));
            rows[layer] = new FeatureRows(layer, area);
            Need(SourceOf(layer), layer.Reads(area));
            Need(layer.Skip, area);
        }

        var pool = new RowPool(scratch, rows.Values.Max(own => own.RowLength));
        foreach (Layer layer in layers)
        {
            rows[layer].Connect(SourceOf(layer) is { } source ? rows[source] : null, layer.Skip is { } skip ? rows[skip] : null, pool);
        }

        ReadOnlySpan<float> modulations = modulator?.For(input.Hints);
        foreach (Convolution3x3 layer in body.OfType<Convolution3x3>().Where(layer => layer.Rectifies && modulator is not null))
        {
            rows[layer].Scaling = layer.Modulated(modulations, scratch);
            modulations = modulations[(2 * layer.Channels)..];
        }

        return rows[tail];

        void Need(Layer? layer, Area area)
        {
            if (layer is not null)
            {
                needs[layer] = needs.TryGetValue(layer, out Area already) ? already.With(area) : area;
            }
        }
    }

    /// <summary>The kernels give the shape: one of 2x2 leads down, and one of 1x1 back up, after another for its gate.</summary>
    private void AddLevel(Queue<LayerWeights> weights, int level)
    {
        AddBlocks(weights, level);
        if (weights.Peek().Side == 2)
        {
            Layer fine = body[^1];
            body.Add(new Halving(weights.Dequeue(), level + 1) { Source = fine });
            AddLevel(weights, level + 1);
            LayerWeights? gate = modulator is null ? null : weights.Dequeue();
            body.Add(new Doubling(gate, weights.Dequeue(), level) { Source = body[^1], Skip = fine });
            AddBlocks(weights, level);
        }
    }

    /// <summary>A block is two kernels of 3x3, of which the second leads back from the first one's outputs. Tails do not.</summary>
    private void AddBlocks(Queue<LayerWeights> weights, int level)
    {
        while (weights.Take(2).ToArray() is [{ Side: 3 } first, { Side: 3 } second]
            && (second.Inputs, second.Outputs) == (first.Outputs, first.Inputs))
        {
            body.Add(new Convolution3x3(weights.Dequeue(), level) { Source = body[^1], Rectifies = true });
            body.Add(new Convolution3x3(weights.Dequeue(), level) { Source = body[^1], Skip = body[^2] });
        }
    }
}
