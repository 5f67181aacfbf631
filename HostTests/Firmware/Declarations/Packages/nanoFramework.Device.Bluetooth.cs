using System;
using System.Collections;
using nanoFramework.Device.Bluetooth.Advertisement;
using NanoMote.Declarations;

namespace nanoFramework.Device.Bluetooth
{
    internal sealed class Buffer(byte[] array)
    {
        public uint Length => (uint)array.Length;

        internal byte[] Data => array;
    }

    internal sealed class DataReader(Buffer buffer)
    {
        public static DataReader FromBuffer(Buffer buffer) => new(buffer);

        public void ReadBytes(byte[] value) => Array.Copy(buffer.Data, 0, value, 0, value.Length);
    }

    internal sealed class BluetoothLEServer
    {
        public static BluetoothLEServer Instance => new();

        public void Stop() => Chip.Current.Bluetooth.StopStack();
    }

    internal sealed class BluetoothLEAdvertisementWatcher
    {
        private BluetoothLEAdvertisementReceivedHandler? _received;

        public delegate void BluetoothLEAdvertisementReceivedHandler(
            BluetoothLEAdvertisementWatcher sender, BluetoothLEAdvertisementReceivedEventArgs args);

        public event BluetoothLEAdvertisementReceivedHandler Received { add => _received = value; remove => _received = null; }

        public BluetoothLEScanningMode ScanningMode { get; set; }

        public void Start() => Chip.Current.Bluetooth.StartScan(Hear);

        public void Stop() => Chip.Current.Bluetooth.StopScan();

        private void Hear(long address, int dbm, int company, byte[] data)
        {
            BluetoothLEAdvertisementReceivedEventArgs heard = new((ulong)address, (short)dbm);
            heard.Advertisement.ManufacturerData.Add(new BluetoothLEManufacturerData((ushort)company, new Buffer(data)));
            _received?.Invoke(this, heard);
        }
    }
}

namespace nanoFramework.Device.Bluetooth.Advertisement
{
    internal enum BluetoothLEScanningMode { Passive }

    internal enum BluetoothLEAdvertisementPublisherStatus { Created, Waiting, Started }

    internal sealed class BluetoothLEManufacturerData(ushort companyId, Buffer data)
    {
        public ushort CompanyId => companyId;

        public Buffer Data => data;
    }

    internal sealed class BluetoothLEAdvertisement
    {
        public ArrayList ManufacturerData { get; } = new();
    }

    internal sealed class BluetoothLEAdvertisementReceivedEventArgs(ulong address, short dbm)
    {
        public ulong BluetoothAddress => address;

        public short RawSignalStrengthInDBm => dbm;

        public BluetoothLEAdvertisement Advertisement { get; } = new();
    }

    internal sealed class BluetoothLEAdvertisementPublisher
    {
        public BluetoothLEAdvertisement Advertisement { get; } = new();

        public BluetoothLEAdvertisementPublisherStatus Status { get; private set; }

        public void Start()
        {
            BluetoothLEManufacturerData data = (BluetoothLEManufacturerData)Advertisement.ManufacturerData[0];
            Status = Chip.Current.Bluetooth.Advertise(data.CompanyId, data.Data.Data)
                ? BluetoothLEAdvertisementPublisherStatus.Started
                : BluetoothLEAdvertisementPublisherStatus.Waiting;
        }

        public void Stop() => Chip.Current.Bluetooth.StopAdvertising();
    }
}
