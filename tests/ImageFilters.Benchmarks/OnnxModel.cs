using System.Runtime.InteropServices;
using Google.Protobuf;

namespace ImageFilters.Benchmarks;

/// <summary>
/// A restoring network's weights as an ONNX model, from "cells" to "corrections". The numbers are those of the fields in onnx.proto.
/// </summary>
internal sealed class OnnxModel
{
    private const long Float = 1, AnInteger = 2, Integers = 7;

    private readonly List<(int, object)> graph = [(2, "restorer")];
    private readonly Queue<LayerWeights> layers;
    private float[] modulations;

    public OnnxModel(Queue<LayerWeights> weights, float[] hints, long[] shape)
    {
        layers = weights;
        modulations = new Modulator(layers.Dequeue(), layers.Dequeue()).For(hints);
        string last = Convolve(Level(Convolve("cells")));
        graph.Add((1, Message((1, last), (2, "corrections"), (4, "Identity"))));
        byte[] type = Message((1, Message((1, Float), (2, Message([.. shape.Select(size => (1, (object)Message((1, size))))])))));
        graph.AddRange([(11, Message((1, "cells"), (2, type))), (12, Message((1, "corrections"), (2, type)))]);
    }

    public byte[] ToBytes() => Message((1, 8L), (8, Message((2, 17L))), (7, Message([.. graph])));

    private static byte[] Message(params (int Number, object Value)[] fields)
    {
        using var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes, leaveOpen: true))
        {
            foreach ((int number, object value) in fields)
            {
                output.WriteTag(number, value is long ? WireFormat.WireType.Varint : WireFormat.WireType.LengthDelimited);
                if (value is long integer)
                {
                    output.WriteInt64(integer);
                }
                else
                {
                    output.WriteBytes(value is string text ? ByteString.CopyFromUtf8(text) : ByteString.CopyFrom((byte[])value));
                }
            }
        }

        return bytes.ToArray();
    }

    private static byte[] Attribute(string name, params long[] values) =>
        Message([(1, name), (20, Integers), .. values.Select(value => (8, (object)value))]);

    private string Level(string features)
    {
        features = Blocks(features);
        if (layers.Peek().Side != 2)
        {
            return features;
        }

        string coarse = Level(Convolve(features));
        string gains = Node("Clip", [Node("Add", [Convolve(coarse), Tensor([1])]), Tensor([0]), Tensor([2])]);
        string gated = Node("Mul", [features, Node("Resize", [gains, "", Tensor([1, 1, 2, 2], 4)])]);
        string fine = Node("DepthToSpace", [Convolve(coarse)], Message((1, "blocksize"), (20, AnInteger), (3, 2L)));
        return Blocks(Node("Add", [fine, gated]));
    }

    private string Blocks(string features)
    {
        while (layers.Count > 1 && layers.Peek().Side == 3)
        {
            float[] own = modulations;
            modulations = own[(2 * layers.Peek().Outputs)..];
            features = Node("Add", [Convolve(Node("Relu", [Convolve(features, own)])), features]);
        }

        return features;
    }

    /// <summary>A modulation is folded into the weights, so it costs the peer nothing.</summary>
    private string Convolve(string features, float[]? modulation = null)
    {
        LayerWeights layer = layers.Dequeue();
        modulation ??= new float[2 * layer.Outputs];
        (long stride, long pad) = (layer.Side == 2 ? 2 : 1, layer.Side == 3 ? 1 : 0);
        IEnumerable<float> weights =
            from output in Enumerable.Range(0, layer.Outputs)
            from input in Enumerable.Range(0, layer.Inputs)
            from tap in Enumerable.Range(0, layer.Side * layer.Side)
            select (float)layer.From(tap, input)[output] * MathF.Exp(modulation[2 * output]);
        string kernel = Tensor(weights, layer.Outputs, layer.Inputs, layer.Side, layer.Side);
        string biases = Tensor(layer.Biases.Select((bias, output) => (float)bias + modulation[2 * output + 1]), layer.Outputs);
        return Node("Conv", [features, kernel, biases], Attribute("strides", stride, stride), Attribute("pads", pad, pad, pad, pad));
    }

    private string Tensor(IEnumerable<float> values, params long[] shape)
    {
        string name = $"tensor{graph.Count}";
        byte[] raw = MemoryMarshal.AsBytes(values.ToArray().AsSpan()).ToArray();
        graph.Add((5, Message([.. shape.Select(size => (1, (object)size)), (2, Float), (8, name), (9, raw)])));
        return name;
    }

    private string Node(string operation, string[] inputs, params byte[][] attributes)
    {
        string name = $"node{graph.Count}";
        IEnumerable<(int, object)> settings = attributes.Select(attribute => (5, (object)attribute));
        graph.Add((1, Message([.. inputs.Select(input => (1, (object)input)), (2, name), (4, operation), .. settings])));
        return name;
    }
}
