namespace ImageFilters;

/// <summary>
/// A 1x1 convolution whose outputs are the 2x2 cells of the next finer level, to which that level's own features are added.
/// </summary>
internal sealed unsafe class Doubling(LayerWeights layer, int level) : Layer(layer.Outputs / 4, level)
{
    /// <summary>For the upper and the lower two cells.</summary>
    private readonly Matrix[] weights =
        [.. Enumerable.Range(0, 2).Select(half => HalfOf(layer.Inputs, layer.Outputs, half, layer.Weights))];
    private readonly Matrix[] biases = [.. Enumerable.Range(0, 2).Select(half => HalfOf(1, layer.Outputs, half, layer.Biases))];

    public override int RowsAtOnce => 2;

    public override bool TakesFewerRows => false;

    public override Area Covering(Area wanted) => wanted.Halved().Doubled();

    public override Area Reads(Area own) => own.Halved();

    public override void Compute<V>(Area band, FeatureRows output, float* workspace)
    {
        var coarse = new Strided(output.Source!.At(band.Left / 2, band.Top / 2), output.Source.Layer.Channels);
        for (int half = 0; half < 2; half++)
        {
            Strided skip = new(output.Skip!.At(band.Left, band.Top + half), 2 * Channels);
            Strided row = new(output.At(band.Left, band.Top + half), 2 * Channels);
            MatrixProduct.Multiply<V>(coarse, band.Width / 2, weights[half], biases[half].First, skip, row);
        }
    }

    private static Matrix HalfOf(int inputs, int outputs, int half, Half[] values) =>
        Matrix.Of(inputs, outputs / 2, input => values.AsSpan(input * outputs + half * outputs / 2, outputs / 2));
}
