namespace ImageFilters;

/// <summary>
/// Two dense layers that turn a picture's hints into a gain and a shift for each hidden channel of each block (FiLM, Perez et al. 2018).
/// So the blocks need not spend channels on carrying the noise's strength.
/// </summary>
internal sealed class Modulator(LayerWeights first, LayerWeights second)
{
    private readonly DenseLayer hidden = new(first), last = new(second);

    /// <summary>For each of those channels, in the order of running: the logarithm of its gain, and its shift.</summary>
    public float[] For(float[] hints) => last.Apply(Array.ConvertAll(hidden.Apply(hints), sum => Math.Max(sum, 0)));
}
