using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;

namespace ImageFilters.Ocr;

/// <summary>
/// PaddleOCR's networks scale and shift their features before and after each activation, in steps of their own that take half of the time.
/// This rewrites each chain of such steps as one batch normalisation, which ONNX Runtime folds into the convolution before it or runs
/// in that convolution's memory layout. The network's results stay the same, but for rounding.
/// </summary>
internal sealed class AffineFolding
{
    private const int Float = (int)TensorProto.Types.DataType.Float;

    private readonly GraphProto graph;
    private readonly Dictionary<string, TensorProto> constants;

    /// <summary>Of each tensor that is known to be a map of features.</summary>
    private readonly Dictionary<string, int> channelCounts = [];

    /// <summary>The tensors that no node makes yet, each as Source * Scale + Shift for each channel.</summary>
    private readonly Dictionary<string, (string Source, float[] Scale, float[] Shift)> chains = [];

    private AffineFolding(GraphProto graph) => (this.graph, constants) = (graph, graph.Initializer.ToDictionary(tensor => tensor.Name));

    public static ModelProto Load(string path)
    {
        try
        {
            ModelProto model = ModelProto.Parser.ParseFrom(File.ReadAllBytes(path));
            new AffineFolding(model.Graph ??= new GraphProto()).Rewrite();
            return model;
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException($"'{path}' is not a model in ONNX format", error);
        }
    }

    private void Rewrite()
    {
        NodeProto[] nodes = [.. graph.Node];
        graph.Node.Clear();
        foreach (NodeProto node in nodes.Where(node => !ExtendsChain(node)))
        {
            Array.ForEach([.. node.Input], EndChain);
            graph.Node.Add(node);
            if (node.OpType == "Conv" && constants.TryGetValue(node.Input[1], out TensorProto? weights))
            {
                channelCounts[node.Output[0]] = (int)weights.Dims[0];
            }
            else if (node.OpType == "HardSwish" && channelCounts.TryGetValue(node.Input[0], out int channels))
            {
                channelCounts[node.Output[0]] = channels;
            }
        }

        Array.ForEach([.. graph.Output.Select(output => output.Name)], EndChain);
    }

    private bool ExtendsChain(NodeProto node)
    {
        if (node.OpType is not ("Identity" or "Mul" or "Add") || node.Input.FirstOrDefault(channelCounts.ContainsKey) is not { } input)
        {
            return false;
        }

        int channels = channelCounts[input];
        float[] ones = Filled(channels, 1), zeros = Filled(channels, 0);
        if ((node.OpType == "Identity" ? zeros : ValuesOf(node.Input[node.Input[0] == input ? 1 : 0], channels)) is not { } values)
        {
            return false;
        }

        (string source, float[] scale, float[] shift) = chains.GetValueOrDefault(input, (input, ones, zeros));
        chains[node.Output[0]] = node.OpType == "Mul"
            ? (source, [.. scale.Zip(values, (a, b) => a * b)], [.. shift.Zip(values, (a, b) => a * b)])
            : (source, scale, [.. shift.Zip(values, (a, b) => a + b)]);
        channelCounts[node.Output[0]] = channels;
        return true;
    }

    /// <summary>A constant's value for each channel. Null for any other tensor.</summary>
    private float[]? ValuesOf(string name, int channels)
    {
        if (constants.GetValueOrDefault(name) is not { DataType: Float } tensor)
        {
            return null;
        }

        float[] values = MemoryMarshal.Cast<byte, float>(tensor.RawData.Span).ToArray();
        return values is [float one] ? Filled(channels, one) : values.Length == channels && tensor.Dims is [1, _, 1, 1] ? values : null;
    }

    private void EndChain(string name)
    {
        if (chains.Remove(name, out var chain))
        {
            (float[] mean, float[] variance) = (Filled(chain.Scale.Length, 0), Filled(chain.Scale.Length, 1));
            graph.Node.Add(new NodeProto
            {
                OpType = "BatchNormalization",
                Input = { chain.Source, Constant(chain.Scale), Constant(chain.Shift), Constant(mean), Constant(variance) },
                Output = { name },
                Attribute = { new AttributeProto { Name = "epsilon", Type = AttributeProto.Types.AttributeType.Float, F = 1e-12f } },
            });
        }
    }

    private string Constant(float[] values)
    {
        string name = $"folded.{graph.Initializer.Count}";
        ByteString bytes = ByteString.CopyFrom(MemoryMarshal.AsBytes(values.AsSpan()));
        graph.Initializer.Add(new TensorProto { Name = name, DataType = Float, Dims = { values.Length }, RawData = bytes });
        return name;
    }

    private static float[] Filled(int count, float value) => [.. Enumerable.Repeat(value, count)];
}
