namespace ImageFilters;

/// <summary>
/// A 1x1 convolution whose outputs are the 2x2 cells of the next finer level, to which that level's own features are added.
/// With a gate, which is one more 1x1 convolution, those are first scaled by 0 to 2 in each channel: that shrinks their noise.
/// </summary>
internal sealed unsafe class Doubling(LayerWeights? gate, LayerWeights layer, int level) : Layer(layer.Outputs / 4, level)
{
    private readonly Multiplier? gating = gate is null ? null : new(Matrix.Of(gate.Inputs, gate.Outputs, input => gate.From(0, input)));
    private readonly Matrix? gateBiases = gate is null ? null : Matrix.Of(1, gate.Outputs, _ => gate.Biases);

    /// <summary>For the upper and the lower two cells.</summary>
    private readonly Multiplier[] weights =
        [.. Enumerable.Range(0, 2).Select(half => new Multiplier(HalfOf(layer.Inputs, layer.Outputs, half, layer.Weights)))];
    private readonly Matrix[] biases = [.. Enumerable.Range(0, 2).Select(half => HalfOf(1, layer.Outputs, half, layer.Biases))];

    public override int RowsAtOnce => 2;

    public override bool TakesFewerRows => false;

    public override Area Covering(Area wanted) => wanted.Halved().Doubled();

    public override Area Reads(Area own) => own.Halved();

    public override void Compute<V>(Area band, FeatureRows output, float* workspace)
    {
        var coarse = new Strided(output.Source!.At(band.Left / 2, band.Top / 2), output.Source.Layer.Channels);
        if (gating is not null)
        {
            gating.Apply<V>(coarse, band.Width / 2, gateBiases, default, new(output.WasteAt(band.Left), Channels));
            ScaleSkip<V>(output.WasteAt(band.Left), band, output);
        }

        for (int half = 0; half < 2; half++)
        {
            Strided row = new(output.At(band.Left, band.Top + half), 2 * Channels);
            Strided skip = gating is null ? new(output.Skip!.At(band.Left, band.Top + half), 2 * Channels) : row;
            weights[half].Apply<V>(coarse, band.Width / 2, biases[half], skip, row);
        }
    }

    /// <summary>Fills the band with the skip, each 2x2 cells of it times 1 + their gates.</summary>
    [MethodImpl(HotLoop)]
    private static void ScaleSkip<V>(float* gates, Area band, FeatureRows output)
        where V : unmanaged, ILanes<V>
    {
        float* upperSkip = output.Skip!.At(band.Left, band.Top), lowerSkip = output.Skip.At(band.Left, band.Top + 1);
        float* upper = output.At(band.Left, band.Top), lower = output.At(band.Left, band.Top + 1);
        nint channels = output.Layer.Channels;
        for (nint cell = 0, end = band.Width * channels; cell < end; cell += 2 * channels)
        {
            for (nint left = cell; left < cell + channels; left += V.Count, gates += V.Count)
            {
                V gain = Lanes.Clamp<V>(V.Load(gates) + 1f, 0f, 2f);
                (gain * V.Load(upperSkip + left)).Store(upper + left);
                (gain * V.Load(upperSkip + left + channels)).Store(upper + left + channels);
                (gain * V.Load(lowerSkip + left)).Store(lower + left);
                (gain * V.Load(lowerSkip + left + channels)).Store(lower + left + channels);
            }
        }
    }

    private static Matrix HalfOf(int inputs, int outputs, int half, Half[] values) =>
        Matrix.Of(inputs, outputs / 2, input => values.AsSpan(input * outputs + half * outputs / 2, outputs / 2));
}
