namespace ImageFilters;

/// <summary>A 2x2 convolution with a stride of 2, to the next coarser level.</summary>
internal sealed unsafe class Halving(LayerWeights layer, int level) : Layer(layer.Outputs, level)
{
    private readonly Matrix biases = Matrix.Of(1, layer.Outputs, _ => layer.Biases);

    /// <summary>Two cells side by side are one row of inputs.</summary>
    private readonly Multiplier upper = new(Matrix.Of(2 * layer.Inputs, layer.Outputs, input => layer.From(0, input)));
    private readonly Multiplier lower = new(Matrix.Of(2 * layer.Inputs, layer.Outputs, input => layer.From(2, input)));

    public override int RowsAtOnce => 2;

    public override Area Reads(Area own) => own.Doubled();

    public override void Compute<V>(Area band, FeatureRows output, float* workspace)
    {
        for (int y = band.Top; y < band.Bottom; y++)
        {
            var row = new Strided(output.At(band.Left, y), Channels);
            var upperCells = new Strided(output.Source!.At(2 * band.Left, 2 * y), 2 * output.Source.Layer.Channels);
            var lowerCells = new Strided(output.Source.At(2 * band.Left, 2 * y + 1), upperCells.Step);
            upper.Apply<V>(upperCells, band.Width, biases, default, row);
            lower.Apply<V>(lowerCells, band.Width, null, row, row);
        }
    }
}
