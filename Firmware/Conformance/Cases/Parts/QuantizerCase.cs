using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>Builds bins and Huffman codes for clouds with two modes, and sends every symbol through each code.</summary>
internal sealed class QuantizerCase : Case
{
    private const int Bins = 16;

    private readonly SeededRandom _random = new(4);
    private readonly HistogramQuantizer _quantizer;
    private readonly int[] _expectedQ8 = new int[48];
    private readonly byte[] _bytes = new byte[FrameHeader.MaxBodyBytes];
    private readonly BitWriter _writer;
    private readonly BitReader _reader;
    private int _wrongSymbols;

    public QuantizerCase(string name, bool lloydMax)
        : base(name)
    {
        _quantizer = new HistogramQuantizer(Bins, lloydMax);
        _writer = new BitWriter(_bytes);
        _reader = new BitReader(_bytes);
    }

    public override void Run()
    {
        for (int round = 0; round < 10; round++)
        {
            for (int i = 0; i < _expectedQ8.Length; i++)
            {
                _expectedQ8[i] = (_random.NextNormalQ12() >> (3 + (round % 4))) + (i % 3 == 0 ? 60 * round : -40 * round);
            }

            _quantizer.Build(_expectedQ8, _expectedQ8.Length, 30 * round);
            Add(_quantizer.EdgesQ8);
            for (int bin = 0; bin <= Bins; bin++)
            {
                _wrongSymbols += _quantizer.BinOf(_quantizer.EdgesQ8[bin]) == bin ? 0 : 1;
            }

            SendEverySymbol();
            _quantizer.BuildBinary(round, 9 - round);
            SendEverySymbol();
        }
    }

    protected override void Check() => Expect(_wrongSymbols == 0, "each bin to hold its edge and to survive its code");

    private void SendEverySymbol()
    {
        _writer.Begin(0, _bytes.Length);
        for (int symbol = 0; symbol <= _quantizer.Escape; symbol++)
        {
            _quantizer.Code.Write(_writer, symbol);
        }

        int length = _writer.End();
        Add(_bytes, length);
        _reader.Begin(_bytes, 0, length);
        for (int symbol = 0; symbol <= _quantizer.Escape; symbol++)
        {
            _wrongSymbols += _quantizer.Code.Read(_reader) == symbol ? 0 : 1;
        }
    }
}
