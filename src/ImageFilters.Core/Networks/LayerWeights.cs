namespace ImageFilters;

/// <summary>One convolution's weights, by row, column, input and output. A dense layer is a convolution whose side is 1.</summary>
internal sealed record LayerWeights(int Side, int Inputs, int Outputs, Half[] Weights, Half[] Biases)
{
    /// <summary>The weights of one tap from one input to every output.</summary>
    public ReadOnlySpan<Half> From(int tap, int input) => Weights.AsSpan((tap * Inputs + input) * Outputs, Outputs);
}
